import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Catalog, Contract, Primitive } from '#client';
import { describeProto } from '../proto/describe-proto.js';
import { Definitions } from '../schema/definitions.js';
import { History } from '../schema/history.js';
import { loadServices } from '../server/add-services.js';
import { fieldOf, UnrepresentableError } from './codec.js';
import { Codecs } from './codecs.js';

const primitives = [Primitive.VOID, Primitive.INT32, Primitive.INT64, Primitive.UINT64, Primitive.ANY];
const [INT32, INT64, UINT64, ANY] = [1, 2, 3, 4];

/** The codec of the last of these types, and a function that takes a value through real protobuf bytes and back. */
function across(types: object[], constants: object[] = []) {
  const all = [...primitives.map((primitive) => ({ primitive })), ...types];
  const definitions = new Definitions(new Catalog(Contract.fromJSON({ types: all, constants })), new History());
  const codec = new Codecs(definitions).of(all.length - 1);
  definitions.addMessage('Box', [fieldOf('value', codec)]);
  const schema = { packageName: 'box.v1', services: [], skipped: [], ...definitions.reachableFrom(['Box']) };
  const { serialize, deserialize } = loadServices(describeProto(schema))['box.v1.Box'];
  const wire = (value: unknown) => deserialize(serialize({ value: codec.encode(value) })).value;
  return { codec, wire, back: (value: unknown) => codec.decode(wire(value)) };
}

function expectRoundTrips(types: object[], values: fc.Arbitrary<unknown>) {
  const { back } = across(types);
  fc.assert(
    fc.property(values, (value) => void expect(back(value)).toEqual(value)),
    { seed: 8 },
  );
}

const int64 = fc.bigInt({ min: -(2n ** 63n), max: 2n ** 63n - 1n });
const text = fc.string({ unit: 'binary' });

test('a map keeps 64-bit keys and values exactly', () => {
  const entries = fc.array(fc.tuple(int64, fc.bigInt({ min: 0n, max: 2n ** 64n - 1n })));
  expectRoundTrips(
    [{ map: { key: INT64, value: UINT64 } }],
    entries.map((pairs) => new Map(pairs)),
  );
});

test('nested lists keep null apart from zero and from empty', () => {
  const types = [{ optional: { value: INT32 } }, { sequence: { element: 5 } }, { optional: { value: 6 } }];
  expectRoundTrips([...types, { sequence: { element: 7 } }], fc.array(fc.option(fc.array(fc.option(fc.nat(2))))));
});

test('a value of any type comes back as it went', () => {
  const { value } = fc.letrec((self) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      fc.oneof(
        fc.constant(null),
        fc.boolean(),
        fc.double(),
        fc.bigInt(),
        int64,
        text,
        fc.date({ noInvalidDate: true }),
      ),
      fc.array(self('value'), { maxLength: 3 }),
      fc.dictionary(text, self('value'), { maxKeys: 3, noNullPrototype: true }),
      fc.array(fc.tuple(fc.integer(), self('value')), { maxLength: 3 }).map((pairs) => new Map(pairs)),
    ),
  }));
  expectRoundTrips([{ optional: { value: ANY } }], value);
});

test('times are split as protobuf says, and keep their last 100 ns', () => {
  const time = across([{ primitive: Primitive.DATE_TIME }]);
  expect(time.wire(new Date(-1))).toEqual({ seconds: '-1', nanos: 999_000_000 });
  const exact = { seconds: '1700000000', nanos: 123_456_700 };
  expect(time.wire(time.codec.decode(exact))).toEqual(exact);
  expect(across([{ primitive: Primitive.TIME_SPAN }]).wire(-1500)).toEqual({ seconds: '-1', nanos: -500_000_000 });
});

test('an enumeration carries the values that have no name too', () => {
  const constants = Object.entries({ off: 0, on: 1, failed: -1 }).map(([name, number]) => ({ owner: 5, name, number }));
  const { back, wire } = across([{ enumeration: { name: 'State', underlying: INT32 } }], constants);
  expect([0, 1, -1].map(wire)).toEqual([1, 2, -1]);
  expect([0, 1, -1, 2, -7, 500].map(back)).toEqual([0, 1, -1, 2, -7, 500]);
  expect(() => wire(2 ** 31 - 1)).toThrow(UnrepresentableError);
});

test('text that is not Unicode is refused, not altered', () => {
  expect(() => across([{ text: {} }]).wire('caf\udce9')).toThrow(/not valid Unicode/);
});
