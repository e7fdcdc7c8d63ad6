import { BinaryWriter } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AttachRequest } from '../generated/outrigger/v1/host.js';
import { writeMessage } from './write-message.js';

const uint32 = fc.integer({ min: 0, max: 2 ** 32 - 1 });
const id = fc.oneof(fc.nat(200), uint32, fc.maxSafeNat());
const kindOf = ($case, value) => fc.record({ kind: fc.record({ $case: fc.constant($case), value }) });

const value = fc.oneof(
  kindOf('int32', fc.integer()),
  kindOf('text', fc.string({ maxLength: 300, size: 'max' })),
  kindOf('handle', fc.record({ id })),
  fc.constant({}),
);
const call = fc.record({
  id: uint32,
  operation: fc.nat(16),
  member: uint32,
  target: id,
  within: fc.oneof(fc.constant(0), uint32),
  arguments: fc.array(value),
  callbacks: fc.array(uint32, { maxLength: 1 }),
  links: fc.array(fc.record({ call: uint32, types: fc.array(fc.record({ type: fc.nat() })) })),
});
const message = fc.oneof(
  kindOf('call', call),
  kindOf('release', fc.record({ id, count: uint32 })),
  kindOf('cancel', uint32),
);

test('the generated decoder reads back every message that is written', () => {
  const holds = (messages) => {
    const batch = AttachRequest.fromPartial({ messages });
    const writer = new BinaryWriter();
    for (const { kind } of batch.messages) writeMessage(writer, kind);
    expect(AttachRequest.decode(writer.finish())).toEqual(batch);
  };
  fc.assert(fc.property(fc.array(message), holds), { seed: 16, numRuns: 300 });
});
