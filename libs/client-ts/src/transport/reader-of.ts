import { BinaryReader } from '@bufbuild/protobuf/wire';

/** The default decoder would drop a byte-order mark at the start of a string. */
export function readerOf(bytes: Buffer): BinaryReader {
  return new BinaryReader(bytes, (text) => Buffer.from(text.buffer, text.byteOffset, text.length).toString());
}
