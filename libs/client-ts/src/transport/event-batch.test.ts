import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SubscribeResponse } from '../generated/outrigger/v1/host.js';
import { readEventBatch } from './event-batch.js';

const value = fc.string({ maxLength: 200 }).map((text) => ({ kind: { $case: 'text' as const, value: text } }));

/** Encoded messages that are joined are one message, so these give each field in any place. */
const part = fc.oneof(
  fc.record({ items: fc.array(fc.record({ items: fc.array(value, { maxLength: 3 }) }), { maxLength: 3 }) }),
  fc.record({ dropped: fc.nat() }),
  fc.constant({ end: { failure: { message: 'overflow' } } }),
  fc.constant({ chunk: { total: 3n, data: Buffer.from('abc') } }),
);

test('a batch reads as the generated decoder reads it, in whatever order its fields come', () => {
  fc.assert(
    fc.property(fc.array(part), (parts) => {
      const bytes = Buffer.concat(
        parts.map((p) => SubscribeResponse.encode(SubscribeResponse.fromPartial(p)).finish()),
      );
      const { count, mapItems, ...rest } = readEventBatch(bytes);
      const expected = SubscribeResponse.decode(bytes);
      expect({ ...rest, items: mapItems((item) => item) }).toEqual(expected);
      expect(count).toBe(expected.items.length);
    }),
    { seed: 1 },
  );
});

test('a batch that ends inside an item is refused', () => {
  expect(() => readEventBatch(Buffer.from([10, 5, 10]))).toThrow(RangeError);
});
