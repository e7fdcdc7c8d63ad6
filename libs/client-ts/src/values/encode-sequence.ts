import { types } from 'node:util';
import { describeType } from '../contract/describe-type.js';
import type { Numeric } from '../contract/primitives.js';
import { type MapType, type SequenceType, Storage, type TupleType } from '../generated/outrigger/v1/contract.js';
import { Format, type Value } from '../generated/outrigger/v1/value.js';
import { handleOf } from '../session/handle-state.js';
import { pointsTo } from './assignable.js';
import { bytesOf, callersBulk, formatOf, holds, ownBulk } from './encode-bulk.js';
import { encodeHandle, NULL } from './encode-handle.js';
import { isPlainObject } from './is-plain-object.js';
import { Mismatch } from './mismatch.js';
import type { Encode, Encoded, Outgoing } from './outgoing.js';
import { encodeNarrow } from './text.js';

type Shape = Pick<SequenceType, 'element' | 'storage' | 'writable' | 'acceptsText' | 'rank'> &
  Partial<Pick<SequenceType, 'length'>>;

export function encodeSequence(shape: Shape, value: unknown, outgoing: Outgoing, encode: Encode): Encoded {
  const { element, storage, writable, acceptsText, rank } = shape;
  const { catalog } = outgoing;
  if (value === null && (storage === Storage.POINTER || storage === Storage.UNSPECIFIED)) return NULL;
  const fixed = storage === Storage.COUNTED ? shape.length?.source?.value : undefined;
  if (fixed !== undefined && (value as ArrayLike<unknown> | null | undefined)?.length !== fixed) {
    return new Mismatch(() => `${describeElements(element, outgoing)}, of length ${fixed}`, value);
  }
  if (Array.isArray(value) && rank > 1) {
    const row = { ...shape, rank: rank - 1 };
    return encodeList(value, false, outgoing, (item) => encodeSequence(row, item, outgoing, encode));
  }
  if (rank <= 1) {
    const elements = encodeElements(element, writable, value, outgoing, encode);
    if (elements) return elements;
  }
  const text = acceptsText && typeof value === 'string' ? encodeNarrow(value) : undefined;
  if (text) return ownBulk(catalog.numeric(element)?.format ?? Format.UINT8, text, outgoing);
  const state = handleOf(value);
  if (state && storage === Storage.POINTER && pointsTo(catalog, state, element)) return encodeHandle(value, outgoing);
  return new Mismatch(() => `${describeElements(element, outgoing)}${acceptsText ? ', or a string' : ''}`, value);
}

/** Encodes an array or a typed array of this element type. Undefined if the value is neither, or of the wrong numbers. */
export function encodeElements(
  element: number,
  writable: boolean,
  value: unknown,
  outgoing: Outgoing,
  encode: Encode,
): Encoded | undefined {
  const { catalog } = outgoing;
  const numeric = catalog.numeric(element);
  const bytes = bytesOf(value);
  if (bytes) {
    if (numeric) return holds(value, numeric) ? callersBulk(numeric.format, bytes, writable, outgoing) : undefined;
    const anyFormat = element === 0 || catalog.kind(element).$case === 'variable';
    return anyFormat ? callersBulk(formatOf(value), bytes, writable, outgoing) : undefined;
  }
  if (!Array.isArray(value) || element === 0) return undefined;
  const item = (item: unknown): Encoded => encode(element, item, outgoing);
  const canWrite = writable && !Object.isFrozen(value);
  return numeric && value.every((item) => typeof item !== 'object' && typeof item !== 'function')
    ? encodeNumbers(numeric, value, canWrite, outgoing, item)
    : encodeList(value, canWrite, outgoing, item);
}

export function describeElements(element: number, { catalog }: Outgoing): string {
  if (element === 0) return 'a typed array';
  const numeric = catalog.numeric(element);
  return numeric ? `a ${numeric.array.name} or an array` : `an array of ${describeType(catalog, element)}`;
}

export function encodeList(
  values: unknown[],
  writable: boolean,
  outgoing: Outgoing,
  encodeItem: (item: unknown, index: number) => Encoded,
): Encoded {
  const items = encodeItems(values, outgoing, encodeItem);
  if (items instanceof Mismatch) return items;
  const slot = writable ? outgoing.slot((content) => overwrite(values, content)) : 0;
  return { kind: { $case: 'list', value: { items, slot } } };
}

export function encodeTuple({ elements }: TupleType, value: unknown, outgoing: Outgoing, encode: Encode): Encoded {
  if (!Array.isArray(value) || value.length !== elements.length) {
    return new Mismatch(`an array of ${elements.length} items`, value);
  }
  return encodeList(value, false, outgoing, (item, index) => encode(elements[index] ?? 0, item, outgoing));
}

export function encodeMap(type: MapType, value: unknown, outgoing: Outgoing, encode: Encode): Encoded {
  const entries = types.isMap(value) ? [...value] : isPlainObject(value) ? Object.entries(value) : undefined;
  if (!entries) return new Mismatch('a Map', value);
  return encodeEntries(
    entries,
    outgoing,
    (key) => encode(type.key, key, outgoing),
    (item) => encode(type.value, item, outgoing),
  );
}

export function encodeEntries(
  entries: [unknown, unknown][],
  outgoing: Outgoing,
  encodeKey: (key: unknown) => Encoded,
  encodeItem: (item: unknown) => Encoded,
): Encoded {
  const keys = encodeItems(entries, outgoing, ([key]) => encodeKey(key));
  if (keys instanceof Mismatch) return keys.inside('keys()');
  const values = encodeItems(entries, outgoing, ([, item]) => encodeItem(item));
  if (values instanceof Mismatch) return values.inside('values()');
  return { kind: { $case: 'map', value: { keys, values } } };
}

function encodeItems<TItem>(
  values: readonly TItem[],
  outgoing: Outgoing,
  encodeItem: (item: TItem, index: number) => Encoded,
): Value[] | Mismatch {
  outgoing.measure(values.length);
  return outgoing.nested(() => {
    const items: Value[] = [];
    for (const [index, value] of values.entries()) {
      const item = encodeItem(value, index);
      if (item instanceof Mismatch) return item.inside(index);
      items.push(item);
    }
    return items;
  });
}

/** Checks each number, which a typed array would wrap or cut, and sends them as one block. */
function encodeNumbers(
  numeric: Numeric,
  values: unknown[],
  writable: boolean,
  outgoing: Outgoing,
  check: (item: unknown) => Encoded,
): Encoded {
  const block = new numeric.array(values.length);
  const isWide = numeric.bytes === 8 && numeric.range !== undefined;
  for (const [index, value] of values.entries()) {
    const checked = check(value);
    if (checked instanceof Mismatch) return checked.inside(index);
    block[index] = isWide ? BigInt(value as number) : (value as number);
  }
  const slot = writable ? outgoing.slot((content) => overwrite(values, content)) : 0;
  return ownBulk(numeric.format, new Uint8Array(block.buffer), outgoing, slot);
}

function overwrite(values: unknown[], content: unknown): void {
  const items = content as ArrayLike<unknown>;
  for (let index = 0; index < Math.min(items.length, values.length); index++) values[index] = items[index];
}
