import { type Constant, OutriggerError } from '#client';
import { assignNumbers } from '../schema/assign-numbers.js';
import type { Definitions } from '../schema/definitions.js';
import { snakeCase, valuePrefix } from '../schema/names.js';
import { type Codec, UnrepresentableError } from './codec.js';

function libraryValue({ value }: Constant): number {
  return value?.$case === 'number' ? value.value : Number.NaN;
}

/** Flags combine, and wide values overflow a protobuf enumeration, so those stay integers. */
export function staysInteger(flags: boolean, constants: readonly Constant[]): boolean {
  return (
    flags || constants.length === 0 || !constants.every((constant) => Math.abs(libraryValue(constant)) < 2 ** 31 - 1)
  );
}

/**
 * Protobuf keeps 0 for "unspecified", so where the library uses it, the numbers from 0 up move by one.
 * An enumerator then keeps its number even if the library renumbers it.
 */
export function enumerationCodec(definitions: Definitions, type: number, described: string): Codec {
  const constants = definitions.catalog.constantsOf(type);
  const name = definitions.claim(definitions.nameOf(type));
  const prefix = valuePrefix(name);
  const shift = constants.some((constant) => libraryValue(constant) === 0) ? 1 : 0;
  const numberFor = (value: number) => (value < 0 ? value : value + shift);

  const unspecified = { name: definitions.enumerators.claim(`${prefix}UNSPECIFIED`), value: 0, wanted: 0 };
  const named = constants.map((constant) => {
    const own = snakeCase(constant.name).toUpperCase();
    return {
      name: definitions.enumerators.claim(own.startsWith(prefix) ? own : prefix + own),
      value: libraryValue(constant),
      wanted: numberFor(libraryValue(constant)),
      comment: `${constant.name} = ${libraryValue(constant)}`,
    };
  });
  // An alias takes a spare number, so it must wait until the others have theirs.
  const firsts = new Map(named.toReversed().map((item) => [item.value, item]));
  const isAlias = (item: (typeof named)[number]) => firsts.get(item.value) !== item;
  const ordered = [unspecified, ...named.filter((item) => !isAlias(item)), ...named.filter(isAlias)];
  const past = definitions.history.numbering(name);
  const { items, reserved } = assignNumbers(ordered, past, ({ wanted }) => ({ shape: '', wanted }));
  definitions.addEnumeration({
    name,
    comment: `${described}. Unspecified is the library's 0.`,
    values: items,
    reserved,
  });

  const values = new Map(items.map((item) => [item.number, item.value]));
  const numbers = new Map<number, number>();
  for (const item of items.slice(1).toReversed()) numbers.set(item.value, item.number);
  const retired = (number: number) => reserved.ranges.some(([first, last]) => number >= first && number <= last);
  return {
    type: name,
    form: 'scalar',
    title: name,
    decode(wire = 0) {
      const number = Number(wire);
      if (retired(number)) throw new OutriggerError('invalid_argument', `${name} no longer has the value ${number}.`);
      return values.get(number) ?? (number < 0 ? number : number - shift);
    },
    encode(given) {
      const value = Number(given);
      const number = numbers.get(value) ?? numberFor(value);
      if ((values.get(number) ?? value) === value && !retired(number) && number === (number | 0)) return number;
      throw new UnrepresentableError(`The library gave ${value}, which ${name} has no name or free number for.`);
    },
    holds: Number.isInteger,
  };
}
