import { SubscribeResponse } from '../generated/outrigger/v1/host.js';
import { List, type Value } from '../generated/outrigger/v1/value.js';
import { isPlainItem, readPlainItem } from './plain-items.js';
import { readerOf } from './reader-of.js';

/** The tag of `SubscribeResponse.items`. */
const ITEMS_TAG = 10;

/** A `SubscribeResponse` whose items are still encoded. */
export interface EventBatch extends Omit<SubscribeResponse, 'items'> {
  /** The number of items. */
  readonly count: number;
  /**
   * Returns a function that gives the next item each time it is called, `count` times in all.
   *
   * If all items are plain (see `isPlainItem`), each is decoded only when it is read, since
   * thousands of waiting objects are mostly work for the garbage collector. Otherwise all go
   * through `convert` at once, so that the handles in them are counted.
   */
  items(convert: (values: Value[]) => unknown[]): () => unknown[];
}

/** Reads a serialized `SubscribeResponse`. It counts the items and decodes the other fields. */
export function readEventBatch(bytes: Buffer): EventBatch {
  const reader = readerOf(bytes);
  const others: Buffer[] = [];
  let count = 0;
  let plain = true;
  while (reader.pos < reader.len) {
    const field = reader.pos;
    const tag = reader.uint32();
    if (tag === ITEMS_TAG) {
      const end = reader.uint32() + reader.pos;
      if (end > reader.len) throw new RangeError('An item runs past the end of its batch.');
      plain &&= isPlainItem(reader, end);
      reader.pos = end;
      count++;
    } else {
      reader.skip(tag & 7);
      others.push(bytes.subarray(field, reader.pos));
    }
  }
  /** Moves the reader to the content of the next item, and returns its length. */
  const nextLength = (): number => {
    for (let tag = reader.uint32(); tag !== ITEMS_TAG; tag = reader.uint32()) reader.skip(tag & 7);
    return reader.uint32();
  };
  return {
    ...SubscribeResponse.decode(readerOf(count === 0 ? bytes : Buffer.concat(others))),
    count,
    items(convert) {
      reader.pos = 0;
      if (plain) return () => readPlainItem(reader, nextLength() + reader.pos);
      const decodeItem = (): unknown[] => convert(List.decode(reader, nextLength()).items);
      const items = Array.from({ length: count }, decodeItem).reverse();
      // Each item is removed as it is read, so that its handles can be garbage collected.
      return () => items.pop() as unknown[];
    },
  };
}
