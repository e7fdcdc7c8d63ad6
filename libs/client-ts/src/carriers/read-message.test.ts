import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HostMessage } from '../generated/outrigger/v1/host.js';
import { readMessage } from './read-message.js';
import { readerOf } from './reader-of.js';

const kindOf = ($case, value) => fc.record({ kind: fc.record({ $case: fc.constant($case), value }) });
const id = fc.oneof(fc.nat(200), fc.nat(2 ** 30), fc.maxSafeNat());
const type = fc.record({ type: fc.nat(), arguments: fc.array(fc.record({ type: fc.nat() }), { maxLength: 2 }) });

const value = fc.oneof(
  kindOf('int32', fc.integer()),
  kindOf('text', fc.string()),
  kindOf('handle', fc.record({ id, types: fc.array(type) })),
  fc.constant({}),
);
const result = fc.record(
  {
    id: fc.integer({ min: 0, max: 2 ** 32 - 1 }),
    value,
    errorNumber: fc.nat(2),
    failure: fc.record({ code: fc.nat(9) }),
  },
  { requiredKeys: ['id'] },
);
const message = fc.oneof(
  kindOf('result', fc.record({ id: fc.nat(), value })),
  kindOf('result', result),
  kindOf('drop', fc.record({ id, count: fc.nat() })),
  fc.constant({}),
);

test('every message that the generated encoder writes is read back, up to its end and no further', () => {
  const holds = (partial) => {
    const expected = HostMessage.fromPartial(partial);
    const bytes = HostMessage.encode(expected).finish();
    const reader = readerOf(Buffer.concat([bytes, Buffer.of(18, 0)]));
    expect(readMessage(reader, bytes.length)).toEqual(expected);
    expect(reader.pos).toBe(bytes.length);
  };
  fc.assert(fc.property(message, holds), { seed: 16, numRuns: 2000 });
});
