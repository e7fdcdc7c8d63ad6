import { SubscribeResponse } from '../generated/outrigger/v1/host.js';
import { List } from '../generated/outrigger/v1/value.js';
import { readerOf } from './reader-of.js';

/** The tag of `SubscribeResponse.items`. */
const ITEMS_TAG = 10;

/** A `SubscribeResponse` whose items are still encoded. */
export interface EventBatch extends Omit<SubscribeResponse, 'items'> {
  readonly count: number;
  /** Decodes one item at a time. Holding thousands of decoded messages at once would mostly be work for the collector. */
  mapItems<TItem>(convert: (item: List) => TItem): TItem[];
}

export function readEventBatch(bytes: Buffer): EventBatch {
  const reader = readerOf(bytes);
  const starts: number[] = [];
  const others: Buffer[] = [];
  while (reader.pos < reader.len) {
    const field = reader.pos;
    const tag = reader.uint32();
    if (tag === ITEMS_TAG) {
      starts.push(reader.pos);
      // `skip` would make a view of each item.
      const length = reader.uint32();
      reader.pos += length;
      if (reader.pos > reader.len) throw new RangeError('An item runs past the end of its batch.');
    } else {
      reader.skip(tag & 7);
      others.push(bytes.subarray(field, reader.pos));
    }
  }
  return {
    ...SubscribeResponse.decode(readerOf(starts.length === 0 ? bytes : Buffer.concat(others))),
    count: starts.length,
    mapItems: (convert) =>
      starts.map((start) => {
        reader.pos = start;
        return convert(List.decode(reader, reader.uint32()));
      }),
  };
}
