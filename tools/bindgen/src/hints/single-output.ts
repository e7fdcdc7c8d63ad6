// `_Out_` promises that the library writes one element and reads nothing. Nothing checks that
// promise, and headers often break it in the ways that are listed here.
import { type ClassType, Storage } from '#client';
import type { AnnotatedValue } from '../contract/annotation.js';
import { integerSize, pointerViewOf } from '../contract/type-queries.js';
import type { TypeTable } from '../contract/type-table.js';
import { pairLengths } from '../inference/pair-lengths.js';
import { wordsOf } from '../names/words.js';
import type { HintContext } from './hint-context.js';

const ARRAY_WORD = /^(buf|buff|buffer|array|rg)$/;
const BYTES_WORD = /^(data|bytes|string|str|sz|text|name)$/;
const SIZE_WORD = /^(len|length|size|count|cb|cch|num|max|capacity|bytes)$/;
/** The names of a first field in which the caller gives the struct's own size. */
const OWN_SIZE = /size$|^(cb|cbStruct|dwLength|nLength)$/i;

/** Whether an `_Out_` parameter seems to need other memory than one zeroed element. */
export function needsMoreThanOneBlank(
  index: number,
  annotations: readonly (AnnotatedValue | undefined)[],
  { siblings, lookup }: HintContext,
): boolean {
  const { types } = lookup.draft;
  const { name = '', type = 0 } = siblings[index] ?? {};
  const view = pointerViewOf(types, type);
  if (!view || view.pointer?.length) return false;
  const target = types.at(view.target);
  if (target.$case === 'classType' && isPreparedByCaller(types, target.value)) return true;

  const spokenFor = new Set(annotations.flatMap((each) => each?.mentions ?? []));
  if (spokenFor.has(index)) return false;
  const pairs = pairLengths(types, siblings, (other) => !spokenFor.has(other));
  if (pairs.some(({ pointer }) => pointer === index)) return true;
  if (pointerViewOf(types, view.target)) return false;

  const says = (words: RegExp, text: string) => wordsOf(text).some((word) => words.test(word));
  if (says(ARRAY_WORD, name) && !says(SIZE_WORD, name)) return true;
  const isByte = integerSize(types, view.target) === 1;
  if (isByte && says(BYTES_WORD, name)) return true;
  // A size may be beside it under any name, such as `dwMaxCount`. For bytes it may be by reference.
  const isSize = (other: number) => {
    const sibling = siblings[other];
    const isNumber = sibling && (isByte || integerSize(types, sibling.type) !== undefined);
    return isNumber && !spokenFor.has(other) && says(SIZE_WORD, sibling.name);
  };
  return Boolean(isSize(index + 1) || (isByte && isSize(index - 1)));
}

/** Whether the caller must set a struct's size, or make room for an array at its end. */
function isPreparedByCaller(types: TypeTable, { fields }: ClassType): boolean {
  const [first] = fields;
  if (first && integerSize(types, first.type) && OWN_SIZE.test(first.name)) return true;
  const last = types.at(fields.at(-1)?.type ?? 0);
  if ((last.$case !== 'text' && last.$case !== 'sequence') || last.value.storage !== Storage.INLINE) return false;
  const source = last.value.length?.source;
  return source?.$case !== 'constant' || source.value <= 1;
}
