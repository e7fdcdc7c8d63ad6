import type { Listing } from './list-contract.js';

/** A listing as text. A library's names may hold control characters, which must not reach a terminal. */
export function formatListing({ name, language, members, constants, skipped }: Listing): string {
  const lines = [
    `${name} (${language === 'dotnet' ? '.NET' : 'native'})`,
    ...section('Members', members, ({ kind, signature, inferences }) => [
      `${kind.padEnd(11)} ${signature}`,
      ...inferences.map((inference) => `${''.padEnd(13)} inferred: ${inference}`),
    ]),
    ...section('Constants', constants, (constant) => [`${constant.name} = ${constant.value}`]),
    ...section('Skipped', skipped, (item) => [`${item.name}: ${item.reason}`]),
  ];
  if (lines.length === 1) lines.push('Nothing to list.');
  return lines.map((line) => line.replace(/\p{Cc}+/gu, ' ')).join('\n');
}

function section<TItem>(title: string, items: readonly TItem[], linesOf: (item: TItem) => string[]): string[] {
  if (items.length === 0) return [];
  return ['', `${title} (${items.length})`, ...items.flatMap(linesOf).map((line) => `  ${line}`)];
}
