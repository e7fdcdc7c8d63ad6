import fc from 'fast-check';
import { expect, test } from 'vitest';
import { SubscribeResponse } from '../generated/outrigger/v1/host.js';
import { decodeArguments } from '../values/decode.js';
import { readEventBatch } from './event-batch.js';
import { readerOf } from './reader-of.js';

const of = ($case, value) => fc.record({ kind: fc.record({ $case: fc.constant($case), value }) });

const plain = fc.oneof(
  fc.constant({}),
  of('null', fc.constant(true)),
  of('boolean', fc.boolean()),
  of('int32', fc.integer()),
  of('real', fc.double()),
  of('int64', fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n })),
  of('uint64', fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })),
  of('text', fc.string({ unit: 'binary', maxLength: 200, size: 'max' })),
  of('text', fc.constant('\ufeffmarked')),
);
const any = fc.oneof(
  plain,
  of('bigInteger', fc.bigInt().map(String)),
  of('list', fc.record({ items: fc.array(plain) })),
);

/** Encoded messages that are joined are one message, so these give each field in any place. */
const batchOf = (value) =>
  fc
    .array(
      fc.oneof(
        fc.record({ items: fc.array(fc.record({ items: fc.array(value, { maxLength: 3 }) }), { maxLength: 3 }) }),
        fc.record({ dropped: fc.nat() }),
        fc.constant({ end: { failure: { message: 'overflow' } } }),
        fc.constant({ chunk: { total: 3n, data: Buffer.from('abc') } }),
      ),
    )
    .map(encode);

function encode(parts) {
  return Buffer.concat(parts.map((part) => SubscribeResponse.encode(SubscribeResponse.fromPartial(part)).finish()));
}

const convert = (values) => decodeArguments(values, { blobs: [] });

test.each([
  ['plain', plain],
  ['any', any],
])('a batch of %s values reads as the generated decoder reads it, in whatever order its fields come', (_, value) => {
  fc.assert(
    fc.property(batchOf(value), (bytes) => {
      const { count, items, ...rest } = readEventBatch(bytes);
      const expected = SubscribeResponse.decode(readerOf(bytes));
      expect({ ...rest, items: Array.from({ length: count }, items(convert)) }).toEqual({
        ...expected,
        items: expected.items.map((item) => convert(item.items)),
      });
    }),
    { seed: 1, numRuns: 300 },
  );
});

test('a batch with a handle is converted whole before any item is read', () => {
  const kinds = [
    { $case: 'int32', value: 1 },
    { $case: 'handle', value: { id: 7 } },
  ];
  const converted = [];
  readEventBatch(encode([{ items: kinds.map((kind) => ({ items: [{ kind }] })) }])).items(([{ kind }]) => {
    converted.push(kind.$case);
    return [];
  });
  expect(converted).toEqual(['int32', 'handle']);
});

test('a batch that ends inside an item is refused', () => {
  expect(() => readEventBatch(Buffer.from([10, 5, 10]))).toThrow(RangeError);
});
