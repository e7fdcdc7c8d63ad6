import { type ClassType, Length, Storage } from '#client';
import type { NativeTypeTable } from '../contract/native-type-table.js';
import { integerSize } from '../contract/type-queries.js';
import type { IndexedHints } from './hinted.js';
import { counted, fixesShape, inferInCallback } from './infer-lengths.js';
import { countsFlexibleArray, namesLengthOf } from './length-names.js';
import { contentOf, pairLengths } from './pair-lengths.js';

/**
 * Finds the fields that hold the lengths of a struct's `const` pointers, and of its flexible array
 * member.
 */
export function inferFieldLengths(types: NativeTypeTable, { fields }: ClassType, hints: IndexedHints): void {
  const isOpen = (index: number) => !fields[index]?.isLength && !fixesShape(hints.get(index));
  const tie = (index: number) => {
    Object.assign(fields[index] ?? {}, { isLength: true });
    return Length.fromPartial({ source: { $case: 'field', value: index } });
  };
  for (const { pointer, view, length, isExclusive } of pairLengths(types, fields, isOpen)) {
    const field = fields[pointer];
    if (field && view.constant && isExclusive && length === pointer + 1) {
      field.type = counted(types, view, tie(length));
    }
  }
  for (const [index, field] of fields.entries()) {
    if (!hints.has(index)) field.type = inferInCallback(types, field.type);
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
  const counters = [...fields.entries()].filter(([index, { type }]) => isOpen(index) && integerSize(types, type));
  const named = counters.filter(([, { name }]) => namesLengthOf(name, last.name, content));
  const [only, ...others] =
    named.length > 0 ? named : counters.filter(([, { name }]) => countsFlexibleArray(name, content));
  if (only && others.length === 0) {
    last.type = types.add({ ...kind, value: { ...kind.value, length: tie(only[0]) } } as typeof kind);
  }
}
