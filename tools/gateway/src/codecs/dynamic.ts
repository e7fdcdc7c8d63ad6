import type { Codec } from './codec.js';
import { choice } from './composites.js';
import type { Containers } from './containers.js';
import { bigInteger, bool, bytes, double, handle, int64, text, timestamp } from './scalars.js';

/** A value whose type is only known at run time: .NET `object`, a generic parameter, a variadic argument. */
export function dynamicCodec(containers: Containers): Codec {
  const self: Codec = {
    type: 'Dynamic',
    form: 'message',
    title: 'Dynamic',
    nullable: true,
    decode: (wire, ids) => whole.decode(wire, ids),
    encode: (value, ids) => whole.encode(value, ids),
    holds: () => true,
  };
  const entries = containers.map(text, self);
  const record: Codec = {
    ...entries,
    title: 'DynamicRecord',
    decode: (wire, ids) => Object.fromEntries(entries.decode(wire, ids) as Map<string, unknown>),
    encode: (value, ids) => entries.encode(new Map(Object.entries(value as object)), ids),
    holds: (value) => typeof value === 'object',
  };
  const whole = choice(
    containers.definitions,
    self.type,
    [
      ['boolean', bool],
      ['number', { ...double, comment: 'A whole number that fits 32 bits reaches the library as an int.' }],
      ['integer', { ...int64, holds: (value) => typeof value === 'bigint' && BigInt.asIntN(64, value) === value }],
      ['big_integer', bigInteger],
      ['text', text],
      ['data', bytes],
      ['time', timestamp],
      ['handle', handle],
      ['list', containers.single(containers.list(self))],
      ['entries', containers.single(containers.map(self, self))],
      ['record', containers.single(record)],
    ],
    'A value of any type. With nothing set, it is null.',
  );
  return self;
}
