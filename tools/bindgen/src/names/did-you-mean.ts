import { distance } from 'fastest-levenshtein';

/** A sentence, with a space before it, that suggests the nearest known name. Empty when none is near. */
export function didYouMean(name: string, known: Iterable<string>): string {
  let nearest: string | undefined;
  let least = Math.max(2, name.length / 2) + 1;
  for (const candidate of known) {
    const apart = distance(name.toLowerCase(), candidate.toLowerCase());
    if (apart < least) [nearest, least] = [candidate, apart];
  }
  return nearest === undefined ? '' : ` Did you mean '${nearest}'?`;
}
