import { types } from 'node:util';
import { Cell } from '../api/ref.js';
import { Primitive } from '../generated/outrigger/v1/contract.js';
import { bytesOf, encodeCallerBytes, formatOf } from './encode-bulk.js';
import type { Encode, EncodeContext, Encoded } from './encode-context.js';
import { encodeFunction } from './encode-function.js';
import { encodeHandle, NULL } from './encode-handle.js';
import { encodeFields } from './encode-object.js';
import { encodePending } from './encode-pending.js';
import { encodeCell } from './encode-pointer.js';
import { encodePrimitive } from './encode-primitive.js';
import { encodeEntries, encodeList } from './encode-sequence.js';
import { encodeString } from './encode-text.js';
import { EventSink } from './event-sink.js';
import { handleOf } from './handle-state.js';
import { isPlainObject } from './is-plain-object.js';
import { Mismatch } from './mismatch.js';
import { pendingValueOf } from './pending-value.js';
import { resolveType } from './type-argument.js';

/**
 * Encodes a value by its JavaScript type, where the contract gives none: for .NET's `object`, a
 * generic parameter or a variadic argument. The host converts it further.
 */
export function encodeAny(value: unknown, context: EncodeContext, encode: Encode): Encoded {
  const inner = (item: unknown): Encoded => encodeAny(item, context, encode);
  const isNative = context.catalog.contract.library?.$case === 'native';
  switch (typeof value) {
    case 'undefined':
      return NULL;
    case 'boolean':
      return { kind: { $case: 'boolean', value } };
    case 'number':
      return {
        kind: Object.is(value | 0, value) ? { $case: 'int32', value } : { $case: 'real', value },
      };
    case 'bigint':
      if (BigInt.asIntN(64, value) === value) return { kind: { $case: 'int64', value } };
      if (BigInt.asUintN(64, value) === value) return { kind: { $case: 'uint64', value } };
      return encodePrimitive(Primitive.BIG_INTEGER, value, context);
    case 'string':
      return encodeString(value, isNative ? 1 : 0, context);
  }
  if (value === null) return NULL;
  const pending = pendingValueOf(value);
  if (pending) return encodePending(pending, context, inner);
  if (handleOf(value)) return encodeHandle(value, context);
  if (typeof value === 'function' || value instanceof EventSink) {
    return encodeFunction(undefined, value, context);
  }
  const bytes = bytesOf(value);
  // A native function may write through any pointer that it is given.
  if (bytes) return encodeCallerBytes(formatOf(value), bytes, isNative, context);
  if (Array.isArray(value) || types.isSet(value)) {
    return encodeList([...value], false, context, inner);
  }
  if (types.isMap(value)) return encodeEntries([...value], context, inner, inner);
  if (types.isDate(value)) return encodePrimitive(Primitive.DATE_TIME, value, context);
  if (value instanceof Cell) return encodeCell(value, context, inner);
  if (!isPlainObject(value)) return new Mismatch('a value that can be sent to the library', value);
  if (!('$type' in value)) {
    return encodeFields(value, context, (key, item) => [key.toWellFormed(), inner(item)]);
  }

  // With `{ $type, value }`, the caller names the type.
  const type = resolveType(context.catalog, value.$type);
  if (type instanceof Mismatch) return type.inside('$type');
  const typed = context.nested(() => encode(type.type, value.value, context));
  return typed instanceof Mismatch
    ? typed.inside('value')
    : { kind: { $case: 'typed', value: { type, value: typed } } };
}
