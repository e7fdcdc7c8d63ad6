import { SubscribeResponse } from '../generated/outrigger/v1/host.js';
import { List, type Value } from '../generated/outrigger/v1/value.js';
import { isPlainItem, readPlainItem } from './plain-items.js';
import { readerOf } from './reader-of.js';

/** The tag of `SubscribeResponse.items`. */
const ITEMS_TAG = 10;

/** A `SubscribeResponse` whose items are still encoded. */
export interface EventBatch extends Omit<SubscribeResponse, 'items'> {
  readonly count: number;
  /**
   * A function that gives the next item, `count` times. A batch of plain items is decoded as it is read, since
   * thousands of waiting items are mostly work for the collector. Any other is converted now, to count its handles.
   */
  items(convert: (values: Value[]) => unknown[]): () => unknown[];
}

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
      const items = Array.from({ length: count }, () => convert(List.decode(reader, nextLength()).items)).reverse();
      // The handles in an item that was read must be free to be collected.
      return () => items.pop() as unknown[];
    },
  };
}
