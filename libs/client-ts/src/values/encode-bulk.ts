import { types } from 'node:util';
import { type Numeric, numerics } from '../contract/primitives.js';
import { Format, type Value } from '../generated/outrigger/v1/value.js';
import type { Outgoing } from './outgoing.js';

const INLINE_BYTES = 256 * 1024;

/** Memory up to this size is copied at the call. More is read while it is sent, so that it is never held twice. */
const SNAPSHOT_BYTES = 4 * 1024 * 1024;

const formats = new Map([...numerics.values()].map(({ array, format }) => [array.name, format]));

/** The bytes of a typed array, a `DataView` or an `ArrayBuffer`, not copied. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  return types.isAnyArrayBuffer(value) ? new Uint8Array(value) : undefined;
}

/** The format of such a value. It goes by name, since a test runner may have its own typed array classes. */
export function formatOf(value: unknown): Format {
  return formats.get((value as Uint8Array)[Symbol.toStringTag]) ?? Format.UINT8;
}

/** Whether such a value holds these numbers. Signed and unsigned bytes stand in for each other. */
export function holds(value: unknown, numeric: Numeric): boolean {
  const format = formatOf(value);
  return format === numeric.format || (numeric.bytes === 1 && (format === Format.UINT8 || format === Format.INT8));
}

/** A bulk of bytes that nobody else will change. */
export function ownBulk(format: Format, data: Uint8Array, outgoing: Outgoing, slot = 0): Value {
  outgoing.measure(data.length);
  if (data.length <= INLINE_BYTES) {
    return { kind: { $case: 'bulk', value: { format, content: { $case: 'data', value: data }, slot } } };
  }
  const index = outgoing.attachments.filter(({ kind }) => kind === 'blob').length;
  outgoing.attachments.push({ kind: 'blob', data });
  return { kind: { $case: 'bulk', value: { format, content: { $case: 'blob', value: index }, slot } } };
}

/** A bulk of the caller's bytes, which get the library's changes if `writable`. */
export function callersBulk(format: Format, bytes: Uint8Array, writable: boolean, outgoing: Outgoing): Value {
  const slot = writable ? outgoing.slot((content) => bytes.set(bytesOf(content) ?? [])) : 0;
  return ownBulk(format, bytes.length <= SNAPSHOT_BYTES ? Buffer.from(bytes) : bytes, outgoing, slot);
}
