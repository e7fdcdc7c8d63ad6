import { types } from 'node:util';
import { Storage, type TextType } from '../generated/outrigger/v1/contract.js';
import { Format } from '../generated/outrigger/v1/value.js';
import { handleOf } from '../session/handle-state.js';
import { pointsToUnits } from './assignable.js';
import { callersBulk, ownBulk } from './encode-bulk.js';
import { encodeHandle, NULL } from './encode-handle.js';
import { Mismatch } from './mismatch.js';
import type { Encoded, Outgoing } from './outgoing.js';
import { encodeNarrow } from './text.js';

/** A code unit takes at most three bytes, so text of this length never needs chunks. */
const INLINE_UNITS = 64 * 1024;

export function encodeText({ unitSize, storage }: TextType, value: unknown, outgoing: Outgoing): Encoded {
  if (typeof value === 'string') return encodeString(value, unitSize, outgoing);
  const isPointer = storage === Storage.POINTER;
  if (value === null && (isPointer || storage === Storage.UNSPECIFIED)) return NULL;
  if (unitSize === 1 && types.isUint8Array(value)) {
    return callersBulk(isPointer ? Format.UINT8 : Format.UTF8, value, false, outgoing);
  }
  const state = handleOf(value);
  if (state && isPointer && pointsToUnits(outgoing.catalog, state, unitSize)) return encodeHandle(value, outgoing);
  return new Mismatch('a string', value);
}

/** `unitSize` is that of `TextType`. */
export function encodeString(value: string, unitSize: number, outgoing: Outgoing): Encoded {
  if (value.length <= INLINE_UNITS && value.isWellFormed()) {
    outgoing.measure(value.length);
    return { kind: { $case: 'text', value } };
  }
  if (unitSize !== 1) return ownBulk(Format.UTF16, Buffer.from(value, 'utf16le'), outgoing);
  const bytes = encodeNarrow(value);
  return bytes ? ownBulk(Format.UTF8, bytes, outgoing) : new Mismatch('a string with no lone surrogate', value);
}
