import { BinaryReader } from '@bufbuild/protobuf/wire';

/**
 * A protobuf reader that keeps a byte-order mark at the start of a string, which the default reader
 * drops.
 */
export function readerOf(bytes: Buffer): BinaryReader {
  return new BinaryReader(bytes, (text) => Buffer.from(text.buffer, text.byteOffset, text.length).toString());
}
