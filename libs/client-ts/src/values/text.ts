import { isUtf8 } from 'node:buffer';

/**
 * A byte that is not part of valid UTF-8 is shown as this lone surrogate plus its value, so that
 * nothing is lost.
 */
const ESCAPE = 0xdc00;

/**
 * Decodes a C string as UTF-8. Bytes that are not valid are escaped, so that they survive being
 * passed back.
 */
export function decodeNarrow(bytes: Uint8Array): string {
  const buffer = Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
  if (isUtf8(buffer)) return buffer.toString();
  let text = '';
  let start = 0;
  for (let index = 0; index < buffer.length; ) {
    const byte = buffer.readUInt8(index);
    const length = sequenceLength(byte);
    if (length === 1 || isUtf8(buffer.subarray(index, index + length))) {
      index += length;
    } else {
      text += buffer.toString('utf8', start, index) + String.fromCharCode(ESCAPE + byte);
      start = ++index;
    }
  }
  return text + buffer.toString('utf8', start);
}

/**
 * The inverse of `decodeNarrow`. Undefined if the text has a lone surrogate that stands for no
 * byte.
 */
export function encodeNarrow(text: string): Uint8Array | undefined {
  if (text.isWellFormed()) return Buffer.from(text);
  // With the `u` flag a pair is one character, so only lone surrogates match. They land at the odd
  // indexes.
  const parts = text.split(/([\udc80-\udcff])/u);
  if (parts.some((part, index) => index % 2 === 0 && !part.isWellFormed())) return undefined;
  return Buffer.concat(
    parts.map((part, index) => (index % 2 === 0 ? Buffer.from(part) : Buffer.of(part.charCodeAt(0) - ESCAPE))),
  );
}

/** The length of the UTF-8 sequence that starts with this byte, if it is valid. */
function sequenceLength(firstByte: number): number {
  if (firstByte < 0x80) return 1;
  if (firstByte < 0xe0) return 2;
  return firstByte < 0xf0 ? 3 : 4;
}
