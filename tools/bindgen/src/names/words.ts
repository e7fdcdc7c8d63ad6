/**
 * The words of an identifier, in lower case: `nByte`, `n_byte` and `N_BYTE` all give `n` and
 * `byte`.
 */
export function wordsOf(name: string): string[] {
  return (name.match(/\p{Lu}+(?!\p{Ll})\d*|\p{Lu}?[\p{Ll}\p{Lo}]+\d*|\d+/gu) ?? []).map((word) => word.toLowerCase());
}
