import { types } from 'node:util';
import { takesResourceId } from '../contract/windows-target.js';
import { Storage, type TextType } from '../generated/outrigger/v1/contract.js';
import { Format } from '../generated/outrigger/v1/value.js';
import { pointsToUnits } from './assignable.js';
import { encodeCallerBytes, encodeOwnBytes } from './encode-bulk.js';
import type { EncodeContext, Encoded } from './encode-context.js';
import { encodeHandle, NULL } from './encode-handle.js';
import { encodeSentinel } from './encode-sentinel.js';
import { handleOf } from './handle-state.js';
import { Mismatch } from './mismatch.js';
import { encodeNarrow } from './text.js';

/** A code unit takes at most three bytes, so text of this length never needs chunks. */
const INLINE_UNITS = 64 * 1024;

/**
 * Encodes a value for a string type: a string or, where the type allows, null, bytes, a handle to
 * memory or a resource id.
 */
export function encodeText(type: TextType, value: unknown, context: EncodeContext): Encoded {
  const { unitSize, storage, bstr } = type;
  if (typeof value === 'string') return encodeString(value, unitSize, context);
  const isPointer = storage === Storage.POINTER;
  if (value === null && (isPointer || storage === Storage.UNSPECIFIED)) return NULL;
  if (unitSize === 1 && types.isUint8Array(value)) {
    // Bytes are already in the library's encoding, so they must not be converted as text.
    const format = isPointer || context.client.convertsText ? Format.UINT8 : Format.UTF8;
    // Inside an array or a struct, text may as well be a `char *` that the library writes through.
    return encodeCallerBytes(format, value, isPointer && context.mayBeEchoed, context);
  }
  // A BSTR has its length before it, which plain memory lacks.
  const state = handleOf(value);
  if (state && isPointer && !bstr && pointsToUnits(context.catalog, state, unitSize)) {
    return encodeHandle(value, context);
  }
  const mayBeId = !context.strict && takesResourceId(context.catalog.contract, type);
  return (mayBeId && encodeSentinel(value, context)) || new Mismatch('a string', value);
}

/**
 * Encodes a string. `unitSize` is the size of the library's code units, as in `TextType`. Text that
 * is long, or has a lone surrogate, is sent as bytes.
 */
export function encodeString(value: string, unitSize: number, context: EncodeContext): Encoded {
  if (value.length <= INLINE_UNITS && value.isWellFormed()) {
    context.measure(value.length);
    return { kind: { $case: 'text', value } };
  }
  if (unitSize !== 1) return encodeOwnBytes(Format.UTF16, Buffer.from(value, 'utf16le'), context);
  const bytes = encodeNarrow(value);
  return bytes ? encodeOwnBytes(Format.UTF8, bytes, context) : new Mismatch('a string with no lone surrogate', value);
}

/**
 * Encodes a string where the library takes bytes of this format. Undefined if it has a lone
 * surrogate that stands for no byte.
 */
export function encodeStringAsBytes(value: string, format: Format, context: EncodeContext): Encoded | undefined {
  const bytes = encodeNarrow(value);
  return bytes && encodeOwnBytes(context.client.convertsText ? Format.UTF8 : format, bytes, context);
}
