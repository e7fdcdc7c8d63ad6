// What the names in a header say about lengths. A wrong guess makes a function unusable, so each
// rule is narrow.
import { wordsOf } from '../names/words.js';

/** What a pointer points to. `bytes` includes void, and `items` are structs or other pointers. */
export type Content = 'text' | 'bytes' | 'numbers' | 'items';

/**
 * Makes a test of whether a name matches any of these expressions, ignoring case and underscores.
 */
function oneOf(...alternatives: string[]): (name: string) => boolean {
  const expression = new RegExp(`^(?:${alternatives.join('|')})$`);
  return (name) => expression.test(wordsOf(name).join(''));
}

const [LENGTH, SIZE, COUNT] = ['len|length', 'size|siz|sz', 'n|nb|nr|num|count|cnt'];

const isLength = oneOf(LENGTH);
const isSize = oneOf(SIZE);
const isByteCount = oneOf(`(${COUNT}|c)?bytes`, 'nbyte|cb', `byte(${LENGTH}|size|count)`, `(${LENGTH}|size)(in)?bytes`);
const isCount = oneOf(COUNT, `(${COUNT})(memb|items?|elems?|elements?|values|entries)`);
const isBufferLength = oneOf(`(buf|buff|buffer|data)(${LENGTH}|${SIZE})`);
const isCapacity = oneOf(`(max|buf|buffer)?(capacity|cap)`, `max(${LENGTH}|${SIZE}|${COUNT}|bytes|items)`);
const isElementSize = oneOf('(item|elem|element)?size');
const isShape = oneOf('m|k|n?cols?|columns|n?rows?|width|height|channels|dims?', '(item|elem|element)(size|count)');
const isLabel = oneOf('.*(name|path|file|dir|url|uri|host|format|fmt|mode|title|label|family|font|prompt)');
const isData = oneOf('(p|z|lp)?(s|str|string|text|buf|buffer|data|bytes|in|input|src|source|msg|message|chars|ptr)');
const isPlural = oneOf('.*([^su]s|array|arr|list|data|vec|buf|buffer|argv)');
const namesArray = (name: string) => name === 'p' || isPlural(name) || isData(name);
const isOneObject = oneOf('.*(item|elem|element|object|obj|value|entry|node)');

/** Names that usually mean a pointer to a single number. */
export const isScalar = oneOf(
  'p?(result|res|ret|status|error|err|offset|pos|index|i|count|size|len|length|sum|total|seed|value)',
);
const isDestination = oneOf('p?(out|output|dst|dest|to)');

/** Names for the first of two arrays that may share one length. */
export const isCounterpart = oneOf('p?(out|output|dst|dest|to|in|input|src|source|from|a|x|lhs|left|first)', '.*1');

/** Names for a pointer through which a function returns the length of its result. */
export const isResultLength = oneOf(`p?(out|result|ret|val|value|data|[a-z])?(${LENGTH}|size)(out|ptr|p)?`);

/**
 * Names for the distance between elements. With one, a count no longer says how long the array is.
 */
export const isStride = oneOf('.*stride|step|inc.?|ld.');

/** Whether a pointer's name starts with Windows's prefix for a string, in which `sz` is not "size". */
export function namesString(name: string): boolean {
  const [prefix = '', ...rest] = wordsOf(name);
  return rest.length > 0 && /^l?p?w?sz$/.test(prefix);
}

/** Names for a `void *` that is an object to pass along, and not a buffer. */
export const isContext = oneOf('.*(user|ctx|context|payload|opaque|handle|cookie|closure|priv|state).*|p?(arg|ud)');

/**
 * Whether one name says that it is the length of the other: `source` and `sourceLen`, `points` and
 * `num_points`.
 */
export function namesLengthOf(length: string, pointer: string, content: Content): boolean {
  if (length === 'argc' && pointer === 'argv') return true;
  // The name is also tried without affixes that only give its type, as in `pPoints` and
  // `points_array`.
  const words = wordsOf(pointer);
  const core = words.length > 1 && /^(p|pp|lp|z|az|pb|pv|sz|psz)$/.test(words[0] ?? '') ? words.slice(1) : words;
  const bare =
    core.length > 1 && /^(ptr|p|buf|buffer|data|array|list)$/.test(core.at(-1) ?? '') ? core.slice(0, -1) : core;
  if (bare.length === 0) return false;
  const stem = `(${[words, core, bare].map((each) => each.join('').replace(/(?<=..)s$/, 's?')).join('|')})`;
  const units = {
    text: `${LENGTH}|${SIZE}|bytes`,
    bytes: `${LENGTH}|${SIZE}|bytes`,
    numbers: `${LENGTH}|${SIZE}|${COUNT}`,
    // For structs, "size" does not count, because it is as often in bytes as in elements.
    items: isPlural(pointer) ? `${LENGTH}|${COUNT}` : COUNT,
  }[content];
  const capacities = content === 'text' ? '' : '|capacity|cap';
  const prefixes = content === 'bytes' ? `${units}|n|cb` : units;
  return oneOf(`p?${stem}(${units}${capacities})`, `p?(${prefixes})(of)?${stem}`)(length);
}

/** The names and types of a pointer and of the integer that directly follows it. */
export interface AdjacentPair {
  readonly pointer: string;
  readonly content: Content;
  readonly isConstant: boolean;
  readonly length: string;
  /** Whether the integer is as wide as a `size_t`. */
  readonly isWide: boolean;
}

/** Whether the integer is the pointer's length. */
export function followsAsLength({ pointer, content, isConstant, length: written, isWide }: AdjacentPair): boolean {
  // A digit that both names end in is ignored, as in `(s1, length1)`.
  const length = written.at(-1) === pointer.at(-1) ? written.replace(/\d$/, '') : written;
  const measures = isLength(length) || isSize(length);
  const counts = measures || isCount(length) || abbreviates(length, pointer) || (!isConstant && isCapacity(length));
  switch (content) {
    case 'text':
      if (length === 'len' || isByteCount(length) || abbreviates(length, pointer)) return true;
      return isLength(length) ? !isLabel(pointer) : isData(pointer) && (measures || (isWide && length === 'n'));
    case 'bytes':
      if (isConstant && isLabel(pointer)) return length === 'len';
      return counts || isByteCount(length) || isBufferLength(length);
    case 'numbers':
      // A pointer that is not const may be an output for a single number.
      return counts && (isConstant || (!isScalar(pointer) && (isWide || isPlural(pointer) || isDestination(pointer))));
    case 'items':
      return /^(count|cnt)$/i.test(length) || (isPlural(pointer) && (isLength(length) || isCount(length)));
  }
}

/**
 * Whether an integer that follows a pointer may well be something else, such as a position in
 * `insert(void *item, int n)` or a quantity in `add(Item *item, int count)`.
 */
export function mayNotBeLength(pair: AdjacentPair, isUntyped: boolean, functionName: string): boolean {
  const { pointer, content, length, isWide } = pair;
  if (length === 'n' && wordsOf(functionName).some((word) => /^(nth|at|index|pos)$/.test(word))) return true;
  if (content === 'items') return !namesArray(pointer);
  return isUntyped && isCount(length) && (!isWide || isOneObject(pointer) || wordsOf(functionName).includes('insert'));
}

/** Whether a length's name leaves open that it counts bytes, and not numbers. */
export const mayCountBytes = oneOf(`.*(${LENGTH}|${SIZE})\\d?`);

/** Whether a parameter counts the C++ objects that the one beside it points to, or only perhaps. */
export function countsObjects(length: string, pointer: string, follows: boolean): 'yes' | 'perhaps' | 'no' {
  if (namesLengthOf(length, pointer, 'items')) return 'yes';
  if (!isLength(length) && !isCount(length) && !isSize(length)) return 'no';
  if (isPlural(pointer) || (follows && namesArray(pointer) && !isSize(length))) return 'yes';
  return follows && !isSize(length) ? 'perhaps' : 'no';
}

const COMPARES = /^(\w*cmp|compare|equals?|eq|same|differs?|hamming)$/;
/** Words for an input that has a length of its own. */
const STANDS_APART = /^(prefix|suffix|needle|pattern|starts|ends|key|name|iv|nonce|salt|id|header|sig|signature)$/;
const OPPOSITES = /^(a b|0 1|1 2|p q|x y|l r|lhs rhs|left right|first second|expected actual|actual expected)$/;

/** Whether two inputs of a function are of one length, as in `memcmp(a, b, length)`, or only perhaps. */
export function areTwins(first: string, second: string, functionName: string): 'yes' | 'perhaps' | 'no' {
  const partsOf = (name: string) => wordsOf(name).flatMap((word) => word.split(/(?<=\D)(?=\d+$)/));
  const [left, right, verbs] = [partsOf(first), partsOf(second), wordsOf(functionName)];
  if ([...left, ...right, ...verbs].some((word) => STANDS_APART.test(word))) return 'no';
  const differences = left.flatMap((word, index) => (word === right[index] ? [] : `${word} ${right[index]}`));
  const areOpposite = left.length === right.length && OPPOSITES.test(differences.join());
  return areOpposite || verbs.some((word) => COMPARES.test(word)) ? 'yes' : 'perhaps';
}

/** Whether a struct's text and the integer beside it are a slice, such as Go's `{ p, n }`. */
export function isSlice(text: string, length: string, isWide: boolean): boolean {
  const isCounted = isLength(length) || (length === 'n' && (isWide || /^(p|ptr|data)$/.test(text)));
  return (text === 'p' || isData(text)) && isCounted;
}

/** Names for characters that end at a zero, even where a field counts them and their padding. */
export const isZeroEnded = (name: string): boolean => isLabel(name) || oneOf('.*(text|str|string|msg|message)')(name);

/**
 * Whether a name is that of a second dimension, so that the first is not the whole length:
 * `(ptr, size, count)`.
 */
export function isDimension(name: string): boolean {
  return [isLength, isSize, isCount, isShape, isStride].some((test) => test(name));
}

/** Whether two names are the size of an element and the count of them, in either order. */
export function areSizeAndCount(first: string, second: string): boolean {
  return (isElementSize(first) && isCount(second)) || (isCount(first) && isElementSize(second));
}

/** Whether a field, by its name, counts the elements of the flexible array that ends its struct. */
export function countsFlexibleArray(field: string, content: Content): boolean {
  return isLength(field) || isCount(field) || (isSize(field) && content !== 'items');
}

/**
 * Whether a length's name starts with the beginning of the pointer's name, as `dictLength` does for
 * `dictionary`, and `srclen` for `src_text`.
 */
function abbreviates(length: string, pointer: string): boolean {
  const stem = new RegExp(`^(.+?)(${LENGTH}|${SIZE})$`).exec(wordsOf(length).join(''))?.[1];
  return stem !== undefined && wordsOf(pointer).join('').startsWith(stem);
}
