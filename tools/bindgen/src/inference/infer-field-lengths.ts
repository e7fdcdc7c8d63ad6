import { type ClassType, type Field, Length, Storage } from '#client';
import type { Attributes } from '../contract/attributes.js';
import type { NativeTypeTable } from '../contract/native-type-table.js';
import { integerSize, isCopyable, pointerViewOf, pointerWith } from '../contract/type-queries.js';
import type { IndexedHints } from './hinted.js';
import { counted, fixesShape, inferInCallback } from './infer-lengths.js';
import { countsFlexibleArray, isSlice, isZeroEnded, namesLengthOf } from './length-names.js';
import { contentOf, pairLengths } from './pair-lengths.js';

/**
 * Finds the fields that hold the lengths of a struct's `const` pointers, and of its flexible array
 * member.
 */
export function inferFieldLengths(
  types: NativeTypeTable,
  { fields }: ClassType,
  hints: IndexedHints,
  counters: Attributes['fields'] = new Map(),
): void {
  const isFree = (index: number) => !fields[index]?.isLength && !fixesShape(hints.get(index));
  const isOpen = (index: number) => isFree(index) && !counters.has(fields[index] as Field);
  const tie = (index: number) => {
    Object.assign(fields[index] ?? {}, { isLength: true });
    return Length.fromPartial({ source: { $case: 'field', value: index } });
  };
  for (const [index, field] of fields.entries()) {
    const counter = fields.findIndex(({ name, type }) => name === counters.get(field) && integerSize(types, type));
    if (counter >= 0 && isFree(index)) field.type = countedBy(types, field, tie(counter));
  }
  for (const { pointer, view, length, isExclusive } of pairLengths(types, fields, isOpen)) {
    const field = fields[pointer];
    if (field && view.constant && isExclusive && length === pointer + 1) {
      field.type = counted(types, view, tie(length));
    }
  }
  for (const [index, field] of fields.entries()) {
    // In a struct of two, the length may also come first.
    const beside = fields.length === 2 ? 1 - index : index + 1;
    const [counter, { text } = {}] = [fields[beside], pointerViewOf(types, field.type)];
    const isPair = text && !text.length && !text.bstr && counter && integerSize(types, counter.type);
    if (
      isPair &&
      isOpen(index) &&
      isOpen(beside) &&
      isSlice(field.name, counter.name, types.isWideInteger(counter.type))
    ) {
      field.type = countedBy(types, field, tie(beside));
    }
    const { onThrow: _, ...others } = hints.get(index) ?? {};
    const isUnhinted = !hints.has(index) || (hints.get(index)?.onThrow && Object.keys(others).length === 0);
    if (isUnhinted) field.type = inferInCallback(types, field.type);
  }

  // A flexible array member is the last field, and is declared with no elements.
  const last = fields.at(-1);
  const kind = last && types.at(last.type);
  if (!last || (kind?.$case !== 'text' && kind?.$case !== 'sequence') || kind.value.storage !== Storage.INLINE) {
    return;
  }
  if (kind.value.length?.source?.$case !== 'constant' || kind.value.length.source.value !== 0) {
    return;
  }
  const content = kind.$case === 'text' ? 'text' : contentOf(types, kind.value.element);
  const integers = [...fields.entries()].filter(([index, { type }]) => isOpen(index) && integerSize(types, type));
  const named = integers.filter(([, { name }]) => namesLengthOf(name, last.name, content));
  const [only, ...others] =
    named.length > 0 ? named : integers.filter(([, { name }]) => countsFlexibleArray(name, content));
  if (only && others.length === 0) last.type = countedBy(types, last, tie(only[0]));
}

/** A field's type, once another field is known to count its elements. */
function countedBy(types: NativeTypeTable, { name, type }: Field, length: Length): number {
  const kind = types.at(type);
  if (kind.$case === 'sequence') return types.add({ ...kind, value: { ...kind.value, length } });
  if (kind.$case === 'text') {
    const holdsZeros = kind.value.storage === Storage.INLINE && !isZeroEnded(name);
    return types.add({ ...kind, value: { ...kind.value, length, holdsZeros } });
  }
  const view = pointerViewOf(types, type);
  if (view?.constant && isCopyable(types, view.target)) return counted(types, view, length);
  return pointerWith(types, view?.pointer, { length });
}
