import { distance } from 'fastest-levenshtein';

/**
 * Returns a sentence that suggests the nearest known name, with a leading space so that it can be
 * appended to a message. It is empty when no name is near.
 */
export function didYouMean(name: string, known: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Math.max(2, name.length / 2) + 1;
  for (const candidate of known) {
    const apart = distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart >= least) continue;
    nearest = candidate;
    least = apart;
  }
  return nearest === undefined ? '' : ` Did you mean '${nearest}'?`;
}
