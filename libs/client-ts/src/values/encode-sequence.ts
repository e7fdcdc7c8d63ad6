import { types } from 'node:util';
import { describeType } from '../contract/describe-type.js';
import type { Numeric } from '../contract/primitives.js';
import { type MapType, type SequenceType, Storage, type TupleType } from '../generated/outrigger/v1/contract.js';
import { Format, type Value } from '../generated/outrigger/v1/value.js';
import { pointsTo } from './assignable.js';
import { bytesOf, encodeCallerBytes, encodeOwnBytes, formatOf, holdsNumbers } from './encode-bulk.js';
import type { Encode, EncodeContext, Encoded } from './encode-context.js';
import { encodeHandle, NULL } from './encode-handle.js';
import { encodeStringAsBytes } from './encode-text.js';
import { handleOf } from './handle-state.js';
import { isPlainObject } from './is-plain-object.js';
import { Mismatch } from './mismatch.js';

/** The parts of a sequence type that decide what fits it. */
type Shape = Pick<SequenceType, 'element' | 'storage' | 'writable' | 'acceptsText' | 'rank'> &
  Partial<Pick<SequenceType, 'length'>>;

/** Encodes a value for an array, a span, a vector or a pointer with a length. */
export function encodeSequence(shape: Shape, value: unknown, context: EncodeContext, encode: Encode): Encoded {
  const { element, storage, writable, acceptsText, rank } = shape;
  const { catalog } = context;
  if (value === null && (storage === Storage.POINTER || storage === Storage.UNSPECIFIED)) {
    return NULL;
  }
  const fixed = storage === Storage.COUNTED ? shape.length?.source?.value : undefined;
  if (fixed !== undefined && (value as ArrayLike<unknown> | null | undefined)?.length !== fixed) {
    return new Mismatch(() => `${describeElements(element, context)}, of length ${fixed}`, value);
  }
  if (Array.isArray(value) && rank > 1) {
    const row = { ...shape, rank: rank - 1 };
    return encodeList(value, false, context, (item) => encodeSequence(row, item, context, encode));
  }
  if (rank <= 1) {
    const elements = encodeElements(element, writable, value, context, encode);
    if (elements) return elements;
  }
  if (acceptsText && typeof value === 'string') {
    const text = encodeStringAsBytes(value, catalog.numeric(element)?.format ?? Format.UINT8, context);
    if (text) return text;
  }
  const state = handleOf(value);
  if (state && storage === Storage.POINTER && pointsTo(catalog, state, element)) {
    return encodeHandle(value, context);
  }
  return new Mismatch(() => `${describeElements(element, context)}${acceptsText ? ', or a string' : ''}`, value);
}

/**
 * Encodes an array or a typed array of this element type. Returns undefined if the value is
 * neither, or is a typed array of other numbers.
 */
export function encodeElements(
  element: number,
  writable: boolean,
  value: unknown,
  context: EncodeContext,
  encode: Encode,
): Encoded | undefined {
  const { catalog } = context;
  const numeric = catalog.numeric(element);
  if (bytesOf(value)) {
    if (numeric) {
      return holdsNumbers(value, numeric) ? encodeCallerBytes(numeric.format, value, writable, context) : undefined;
    }
    const anyFormat = element === 0 || catalog.kind(element).$case === 'variable';
    return anyFormat ? encodeCallerBytes(formatOf(value), value, writable, context) : undefined;
  }
  if (!Array.isArray(value) || element === 0) return undefined;
  const item = (item: unknown): Encoded => encode(element, item, context);
  const canWrite = writable && !Object.isFrozen(value);
  return numeric && value.every((item) => typeof item !== 'object' && typeof item !== 'function')
    ? encodeNumbers(numeric, value, canWrite, context, item)
    : encodeList(value, canWrite, context, item);
}

/** What `encodeElements` takes, in words, for an error message. */
export function describeElements(element: number, { catalog }: EncodeContext): string {
  if (element === 0) return 'a typed array';
  const numeric = catalog.numeric(element);
  return numeric ? `a ${numeric.array.name} or an array` : `an array of ${describeType(catalog, element)}`;
}

/** Encodes an array item by item. If `writable`, the library's changes are copied back into it. */
export function encodeList(
  values: unknown[],
  writable: boolean,
  context: EncodeContext,
  encodeItem: (item: unknown, index: number) => Encoded,
): Encoded {
  const items = encodeItems(values, context, encodeItem, writable);
  if (items instanceof Mismatch) return items;
  return { kind: { $case: 'list', value: { items, slot: slotFor(values, writable, context) } } };
}

export function encodeTuple({ elements }: TupleType, value: unknown, context: EncodeContext, encode: Encode): Encoded {
  if (!Array.isArray(value) || value.length !== elements.length) {
    return new Mismatch(`an array of ${elements.length} items`, value);
  }
  return encodeList(value, false, context, (item, index) => encode(elements[index] ?? 0, item, context));
}

/** Encodes a `Map`, or an object's own entries, for a map or a dictionary. */
export function encodeMap(type: MapType, value: unknown, context: EncodeContext, encode: Encode): Encoded {
  if (!types.isMap(value) && !isPlainObject(value)) return new Mismatch('a Map', value);
  const entries = types.isMap(value) ? [...value] : Object.entries(value);
  return encodeEntries(
    entries,
    context,
    (key) => encode(type.key, key, context),
    (item) => encode(type.value, item, context),
  );
}

/** Encodes pairs of a key and a value as a map. */
export function encodeEntries(
  entries: [unknown, unknown][],
  context: EncodeContext,
  encodeKey: (key: unknown) => Encoded,
  encodeItem: (item: unknown) => Encoded,
): Encoded {
  const keys = encodeItems(entries, context, ([key]) => encodeKey(key));
  if (keys instanceof Mismatch) return keys.inside('keys()');
  const values = encodeItems(entries, context, ([, item]) => encodeItem(item));
  if (values instanceof Mismatch) return values.inside('values()');
  return { kind: { $case: 'map', value: { keys, values } } };
}

function encodeItems<TItem>(
  values: readonly TItem[],
  context: EncodeContext,
  encodeItem: (item: TItem, index: number) => Encoded,
  isWritable = false,
): Value[] | Mismatch {
  context.measure(values.length);
  return context.nested(() => {
    const items: Value[] = [];
    for (const [index, value] of values.entries()) {
      const item = encodeItem(value, index);
      if (item instanceof Mismatch) return item.inside(index);
      items.push(item);
    }
    return items;
  }, isWritable);
}

/**
 * Encodes an array of numbers as one block. Each is checked first, since a typed array would
 * silently wrap or truncate it.
 */
function encodeNumbers(
  numeric: Numeric,
  values: unknown[],
  writable: boolean,
  context: EncodeContext,
  check: (item: unknown) => Encoded,
): Encoded {
  const block = new numeric.array(values.length);
  const isWide = numeric.bytes === 8 && numeric.range !== undefined;
  for (const [index, value] of values.entries()) {
    const checked = check(value);
    if (checked instanceof Mismatch) return checked.inside(index);
    block[index] = isWide ? BigInt(value as number) : (value as number);
  }
  const slot = slotFor(values, writable, context, numeric.bytes);
  return encodeOwnBytes(numeric.format, new Uint8Array(block.buffer), context, slot);
}

function slotFor(values: unknown[], writable: boolean, context: EncodeContext, elementBytes = 1): number {
  const echo = (offset: number) => (offset === 0 ? values : values.slice(offset / elementBytes));
  return writable ? context.slot((content) => overwrite(values, content), echo) : context.readOnlySlot(echo);
}

/** Copies the items that the host sent back into the caller's array. */
function overwrite(values: unknown[], content: unknown): void {
  const items = content as ArrayLike<unknown>;
  for (let index = 0; index < Math.min(items.length, values.length); index++) {
    values[index] = items[index];
  }
}
