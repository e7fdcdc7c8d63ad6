import fc from 'fast-check';
import { of } from './raw-client.js';

/** Mostly small, so that it often names something that exists. */
const id = fc.oneof({ weight: 5, arbitrary: fc.nat(4) }, fc.nat(), fc.constant(2 ** 32 - 1));
const size = fc.oneof(fc.bigInt(0n, 40n), fc.constantFrom(2n ** 31n + 1n, 2n ** 63n, 2n ** 64n - 1n));
const bytes = fc.uint8Array({ maxLength: 20 });
const few = (item) => fc.array(item, { maxLength: 3 });
const oneOf = (cases) => fc.oneof(...Object.entries(cases).map(([name, value]) => value.map((made) => of(name, made))));

/**
 * Messages of the right shape and any meaning. `members` and `types` are the real ones that may be named: those with which
 * no argument makes the library itself crash.
 */
export function arbitraryMessage(members: number[], types: number[]) {
  const unknown = fc.integer({ min: 1_000_000, max: 2 ** 31 - 1 });
  const member = fc.oneof({ weight: 9, arbitrary: fc.constantFrom(...members) }, unknown);
  const type = fc.oneof({ weight: 4, arbitrary: fc.constantFrom(...types) }, unknown);
  const typeRef = fc.record({ type, arguments: few(fc.record({ type })) });
  const content = fc.oneof(
    bytes.map((value) => ({ $case: 'data', value })),
    id.map((value) => ({ $case: 'blob', value })),
  );

  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 3 },
      oneOf({ int32: fc.integer({ min: -200, max: 200 }) }),
      fc.constant({}),
      oneOf({
        null: fc.boolean(),
        boolean: fc.boolean(),
        real: fc.double(),
        int64: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
        uint64: size,
        bigInteger: fc.string(),
        text: fc.string(),
        bulk: fc.record({ format: fc.nat(14), content, slot: id }),
        handle: fc.record({ id }),
        callback: id,
        sink: id,
        time: fc.record({
          ticks: fc.bigInt(-(2n ** 63n), 2n ** 63n - 1n),
          kind: fc.nat(5),
          offsetMinutes: fc.integer(),
        }),
        implementation: fc.record({ callback: id, members: few(member) }),
        type: typeRef,
        stream: fc.record({ read: id, write: id }),
      }),
      oneOf({
        list: fc.record({ items: few(tie('value')), slot: id }),
        record: fc.record({
          entries: few(fc.record({ name: fc.constantFrom('X', 'Y', ''), value: tie('value') })),
          type,
        }),
        cell: fc.record({ value: tie('value'), slot: id }),
        map: fc.record({ keys: few(tie('value')), values: few(tie('value')) }),
        typed: fc.record({ type: typeRef, value: tie('value') }),
      }),
    ),
  }));

  const memory = fc.record({ offset: id, count: size, type, fields: few(id) }, { requiredKeys: [] });
  const plainCall = fc.record({
    member,
    arguments: fc.array(value, { minLength: 1, maxLength: 2 }),
    callbacks: few(id),
  });
  const anyCall = fc.record(
    {
      operation: fc.nat(18),
      member,
      target: id,
      arguments: few(value),
      within: id,
      callbacks: few(id),
      classArguments: few(typeRef),
      memberArguments: few(typeRef),
      memory,
    },
    { requiredKeys: ['member', 'operation'] },
  );
  return fc.oneof(
    { weight: 40, arbitrary: oneOf({ call: fc.oneof(plainCall, anyCall) }) },
    {
      weight: 20,
      arbitrary: oneOf({
        answer: fc.record({ id, value, updates: few(fc.record({ slot: id, value })), callbacks: few(id) }),
        release: fc.record({ id, count: id }),
        cancel: id,
        pull: id,
        seal: fc.record({ id, discard: fc.boolean() }),
      }),
    },
    // These mostly end the stream, so they are rare.
    fc.oneof(
      fc.constant({}),
      oneOf({
        chunk: fc.record({ total: size, data: bytes }),
        open: fc.record({ id, capacity: id, overflow: fc.nat(4), stallMs: id }),
        hello: fc.record({ protocolVersion: id }),
      }),
    ),
  );
}
