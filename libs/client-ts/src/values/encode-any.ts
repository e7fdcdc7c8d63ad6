import { types } from 'node:util';
import { Cell } from '../api/ref.js';
import { EventStream } from '../events/event-stream.js';
import { Primitive } from '../generated/outrigger/v1/contract.js';
import { handleOf } from '../session/handle-state.js';
import { pendingOf, standIn } from '../surface/pending-state.js';
import { bytesOf, callersBulk, formatOf } from './encode-bulk.js';
import { encodeFunction } from './encode-function.js';
import { encodeHandle, NULL } from './encode-handle.js';
import { encodeFields } from './encode-object.js';
import { encodeCell } from './encode-pointer.js';
import { encodePrimitive } from './encode-primitive.js';
import { encodeEntries, encodeList } from './encode-sequence.js';
import { encodeString } from './encode-text.js';
import { isPlainObject } from './is-plain-object.js';
import { Mismatch } from './mismatch.js';
import type { Encode, Encoded, Outgoing } from './outgoing.js';
import { resolveType } from './type-argument.js';

/** A value by its own kind: for `object`, a generic parameter, or a variadic argument. The host converts it further. */
export function encodeAny(value: unknown, outgoing: Outgoing, encode: Encode): Encoded {
  const inner = (item: unknown): Encoded => encodeAny(item, outgoing, encode);
  const isNative = outgoing.catalog.contract.library?.$case === 'native';
  switch (typeof value) {
    case 'undefined':
      return NULL;
    case 'boolean':
      return { kind: { $case: 'boolean', value } };
    case 'number':
      return { kind: Object.is(value | 0, value) ? { $case: 'int32', value } : { $case: 'real', value } };
    case 'bigint':
      if (BigInt.asIntN(64, value) === value) return { kind: { $case: 'int64', value } };
      if (BigInt.asUintN(64, value) === value) return { kind: { $case: 'uint64', value } };
      return encodePrimitive(Primitive.BIG_INTEGER, value, outgoing);
    case 'string':
      return encodeString(value, isNative ? 1 : 0, outgoing);
  }
  if (value === null) return NULL;
  const pending = pendingOf(value);
  if (pending) return standIn(pending, outgoing, inner);
  if (handleOf(value)) return encodeHandle(value, outgoing);
  if (typeof value === 'function' || value instanceof EventStream) return encodeFunction(undefined, value, outgoing);
  const bytes = bytesOf(value);
  // A native function may write through any pointer that it is given.
  if (bytes) return callersBulk(formatOf(value), bytes, isNative, outgoing);
  if (Array.isArray(value) || types.isSet(value)) return encodeList([...value], false, outgoing, inner);
  if (types.isMap(value)) return encodeEntries([...value], outgoing, inner, inner);
  if (types.isDate(value)) return encodePrimitive(Primitive.DATE_TIME, value, outgoing);
  if (value instanceof Cell) return encodeCell(value, outgoing, inner);
  if (!isPlainObject(value)) return new Mismatch('a value that can be sent to the library', value);
  if (!('$type' in value)) return encodeFields(value, outgoing, (key, item) => [key.toWellFormed(), inner(item)]);

  const type = resolveType(outgoing.catalog, value.$type);
  if (type instanceof Mismatch) return type.inside('$type');
  const typed = outgoing.nested(() => encode(type.type, value.value, outgoing));
  return typed instanceof Mismatch
    ? typed.inside('value')
    : { kind: { $case: 'typed', value: { type, value: typed } } };
}
