// What the names in a header say about lengths. A wrong guess makes a function unusable, so each rule is narrow.
import { wordsOf } from './words.js';

/** What a pointer leads to. `bytes` is also void. An `item` is a struct or another pointer. */
export type Content = 'text' | 'bytes' | 'numbers' | 'items';

const MEASURE = '(?:len|length|size|sz|siz)';
const COUNT = '(?:count|cnt|num|n|nb|nr)';
const BYTES = /^((n|num|nb|c)?bytes?|cb|byte(len|length|count|size)|(len|length|size)(in)?bytes)$/;
const ELEMENTS = /^(n|num|count|cnt|(n|num|nb)_?(items?|elems?|elements?|values?|entries|samples?))$/;
const NAMES_SOMETHING = /(name|path|file|dir|url|uri|host|format|fmt|mode|title|label|family|font|prompt)$/;
const HOLDS_DATA =
  /^(s|p|z|str|string|text|buf|buffer|data|bytes|in|input|src|source|msg|message|chars|ptr|value|content)$/;
const HOLDS_MANY = /([^su]s|array|arr|list|data|vec|buf|buffer|argv)$/;

const flat = (name: string) => wordsOf(name).join('');

/** The name with and without a prefix that only gives its type, as in `pBuffer`. */
function stemsOf(name: string): string[] {
  const words = wordsOf(name);
  const core = words.filter((word, index) => !(index === 0 && /^(p|pp|lp|z|pb|pv|sz|psz)$/.test(word)));
  const bare = core.filter((word, index) => !(index > 0 && /^(ptr|p|buf|buffer|data|array|list)$/.test(word)));
  return [...new Set([words, core, bare].map((each) => each.join('')))].filter(Boolean);
}

/** Whether one name says that it is the length of the other: `source` and `sourceLen`, `points` and `num_points`. */
export function namesLengthOf(length: string, pointer: string, content: Content): boolean {
  if (content === 'items' && length === 'argc' && pointer === 'argv') return true;
  // The size of a struct is in bytes, as often as not.
  const measures = content !== 'items' || HOLDS_MANY.test(flat(pointer)) ? MEASURE : COUNT;
  const suffix =
    content === 'items' ? `(?:${measures.replace('|size|sz|siz', '')}|${COUNT})` : `(?:${MEASURE}|${COUNT})`;
  const stems = stemsOf(pointer)
    .flatMap((stem) => [stem, stem.replace(/s$/, '')])
    .filter(Boolean)
    .join('|');
  const affixes =
    content === 'text' || content === 'bytes' ? [`(?:${MEASURE}|bytes)`, `(?:${MEASURE}|n|cb)`] : [suffix, suffix];
  const tied = new RegExp(`^p?(?:(?:${stems})${affixes[0]}|${affixes[1]}(?:of)?(?:${stems}))$`);
  return stems !== '' && tied.test(flat(length));
}

/** Whether an integer that directly follows a pointer is, by its name and size, the length of that. */
export function followsAsLength(length: string, size: number, pointer: string, content: Content): boolean {
  const [name, held] = [flat(length), flat(pointer)];
  const isLength = /^(len|length)$/.test(name);
  const isSize = /^(size|sz)$/.test(name);
  switch (content) {
    case 'text': {
      const isData = HOLDS_DATA.test(stemsOf(pointer).at(-1) ?? '');
      if (BYTES.test(name) || name === 'len') return true;
      if (NAMES_SOMETHING.test(held)) return false;
      return isLength || (isData && (isSize || (size === 8 && name === 'n')));
    }
    case 'bytes':
      return (
        isLength ||
        isSize ||
        BYTES.test(name) ||
        ELEMENTS.test(name) ||
        /^(buf|buffer|data)(len|length|size)$/.test(name)
      );
    case 'numbers':
      return isLength || isSize || ELEMENTS.test(name);
    case 'items':
      return /^(count|cnt)$/.test(name) || (HOLDS_MANY.test(held) && (isLength || ELEMENTS.test(name)));
  }
}

/** Whether a name is that of a second dimension, so that the first is not the whole length: `(ptr, size, count)`. */
export function isDimension(name: string): boolean {
  return /^(n|m|k|num|count|cnt|size|len|length|n(memb|items?|elems?|elements|cols?|rows?)|(item|elem|element)(size|count)|stride|step|inc.?|ld.|cols|columns|rows|width|height|channels|dims?)$/.test(
    flat(name),
  );
}

/** Whether two names are the size of an element and the count of them, in either order. */
export function areSizeAndCount(first: string, second: string): boolean {
  const isSize = (name: string) => /^(item|elem|element)?size$/.test(flat(name));
  const isCount = (name: string) => /^(n|num|count|n(memb|items?|elems?|elements))$/.test(flat(name));
  return (isSize(first) && isCount(second)) || (isCount(first) && isSize(second));
}

/** Whether a field, by its name, counts the elements of the flexible array that ends its struct. */
export function countsFlexibleArray(field: string, content: Content): boolean {
  const name = flat(field);
  return /^(len|length)$/.test(name) || ELEMENTS.test(name) || (name === 'size' && content !== 'items');
}
