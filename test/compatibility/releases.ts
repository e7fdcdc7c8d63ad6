/**
 * The releases that today's code must stay compatible with: one for each version of the contract's
 * format. Add a line when that version has been released, and never remove one.
 *
 * A contract is written in the oldest format that can hold it, so `options` adds to the C binding
 * something that needs the release's own. It cannot use a key that the fixture's config has.
 */
export const releases = [
  { formatVersion: 1, commit: 'e441994b5ed53afcbbe3225fd1acb36bb28cc9ad', options: '' },
  { formatVersion: 2, commit: 'ca65925bf6f77e0ee251ca0a2e8a855e0468e708', options: "encoding: 'gb18030'," },
  {
    formatVersion: 3,
    commit: '925ab8958a0c384aa46fa015ee6dc779ceffc82f',
    options: "structs: { bank_alarm: { fields: { raise: { onThrow: 'unwind' } } } },",
  },
];
