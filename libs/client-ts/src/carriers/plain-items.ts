import type { BinaryReader } from '@bufbuild/protobuf/wire';

/** The tag of `List.items`. */
const VALUE_TAG = 10;

/**
 * A reader for each plain kind of `Value`, by its tag. A value is plain if it refers to nothing
 * outside itself: null, a boolean, a number or text.
 */
const plainKinds: ((reader: BinaryReader) => unknown)[] = Object.assign([], {
  8: () => null,
  16: (reader: BinaryReader) => reader.bool(),
  24: (reader: BinaryReader) => reader.sint32(),
  33: (reader: BinaryReader) => reader.double(),
  40: (reader: BinaryReader) => BigInt(reader.sint64()),
  48: (reader: BinaryReader) => BigInt(reader.uint64()),
  66: (reader: BinaryReader) => reader.string(),
});

/**
 * Whether the `List` from the reader's position up to `end` holds only plain values. It moves the
 * reader.
 */
export function isPlainItem(reader: BinaryReader, end: number): boolean {
  while (reader.pos < end) {
    if (reader.uint32() !== VALUE_TAG) return false;
    const next = reader.uint32() + reader.pos;
    if (next > reader.pos && plainKinds[reader.uint32()] === undefined) return false;
    reader.pos = next;
  }
  return true;
}

/**
 * Reads a `List` of plain values. The result is that of `decodeArguments`, but without the three
 * objects that the generated decoder makes for each value.
 */
export function readPlainItem(reader: BinaryReader, end: number): unknown[] {
  let item: unknown[] | undefined;
  while (reader.pos < end) {
    reader.uint32();
    const next = reader.uint32() + reader.pos;
    if (next > reader.pos) {
      const value = plainKinds[reader.uint32()]?.(reader);
      if (item) item.push(value);
      else item = [value];
    }
    reader.pos = next;
  }
  return item ?? [];
}
