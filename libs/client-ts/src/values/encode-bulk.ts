import { types } from 'node:util';
import { type Numeric, numerics } from '../contract/primitives.js';
import { Format, type Value } from '../generated/outrigger/v1/value.js';
import type { EncodeContext } from './encode-context.js';

/** Bytes up to this size travel inside their message. More go ahead of it, as a blob. */
const INLINE_BYTES = 256 * 1024;

/**
 * The caller's memory is copied at the call if it is no larger than this. A larger block is read
 * while it is sent, so that it is never held twice.
 */
const SNAPSHOT_BYTES = 4 * 1024 * 1024;

const NO_BYTES = new Uint8Array();

const formats = new Map([...numerics.values()].map(({ array, format }) => [array.name, format]));

/** The bytes of a typed array, a `DataView` or an `ArrayBuffer`, not copied. */
export function bytesOf(value: unknown): Uint8Array | undefined {
  if (ArrayBuffer.isView(value)) {
    return new Uint8Array(value.buffer, value.byteOffset, value.byteLength);
  }
  return types.isAnyArrayBuffer(value) ? new Uint8Array(value) : undefined;
}

/**
 * The wire format of a typed array's elements, or bytes for any other view. It goes by the class's
 * name, since a test runner may have typed array classes of its own.
 */
export function formatOf(value: unknown): Format {
  return formats.get((value as Uint8Array)[Symbol.toStringTag]) ?? Format.UINT8;
}

/**
 * Whether a typed array holds this kind of number. Signed and unsigned bytes stand in for each
 * other.
 */
export function holdsNumbers(value: unknown, numeric: Numeric): boolean {
  const format = formatOf(value);
  const isBytes = format === Format.UINT8 || format === Format.INT8;
  return format === numeric.format || (numeric.bytes === 1 && isBytes);
}

/** Encodes bytes that nobody else will change, so they need no copy. */
export function encodeOwnBytes(format: Format, data: Uint8Array, context: EncodeContext, slot = 0): Value {
  context.measure(data.length);
  if (data.length <= INLINE_BYTES) {
    return {
      kind: { $case: 'bulk', value: { format, content: { $case: 'data', value: data }, slot } },
    };
  }
  const index = context.attachments.filter(({ kind }) => kind === 'blob').length;
  context.attachments.push({ kind: 'blob', data });
  return {
    kind: { $case: 'bulk', value: { format, content: { $case: 'blob', value: index }, slot } },
  };
}

/**
 * Encodes the caller's own typed array or buffer. If `writable`, the library's changes are copied back into it.
 */
export function encodeCallerBytes(format: Format, source: unknown, writable: boolean, context: EncodeContext): Value {
  const bytes = bytesOf(source) ?? NO_BYTES;
  const echo = (offset: number) => (offset === 0 ? source : restOf(source, bytes, offset));
  const write = writable && context.writeBack.add(bytes);
  const slot = write
    ? context.slot((content) => write(bytesOf(content) ?? NO_BYTES), echo)
    : context.readOnlySlot(echo);
  return encodeOwnBytes(format, bytes.length <= SNAPSHOT_BYTES ? Buffer.from(bytes) : bytes, context, slot);
}

/** The part of a caller's array from this many bytes on, which shares its memory. */
function restOf(source: unknown, bytes: Uint8Array, offset: number): unknown {
  const { BYTES_PER_ELEMENT: size } = source as { BYTES_PER_ELEMENT?: number };
  return size && offset % size === 0 ? (source as Uint8Array).subarray(offset / size) : bytes.subarray(offset);
}
