import { OutriggerError } from '#client';
import type { Definitions } from '../schema/definitions.js';
import { FieldNames } from '../schema/names.js';
import type { Wire } from '../schema/schema.js';
import { type Codec, fieldOf, UnrepresentableError } from './codec.js';
import { isHandle } from './scalars.js';

/** A part of a composite, under the library's name for it. */
export type Part = readonly [name: string, codec: Codec];

function place(parts: readonly Part[], names = new FieldNames()) {
  return parts.map(([key, codec]) => ({ key, codec, field: names.claim(key) }));
}

/**
 * A struct. Its parts may refer to it, so they are given later, to `define`.
 * `tracked` is for one whose omitted fields are not zero, where a zero must differ from an omission.
 */
export function record(definitions: Definitions, title: string, comment: string, tracked = false) {
  const name = definitions.claim(title);
  let placed = place([]);
  const codec: Codec = {
    type: name,
    form: 'message',
    title: name,
    decode(wire = {}, ids) {
      const given = placed.filter(({ field }) => (wire as Wire)[field] !== undefined);
      return Object.fromEntries(given.map((part) => [part.key, part.codec.decode((wire as Wire)[part.field], ids)]));
    },
    encode(value, ids) {
      const given = placed.filter(({ key }) => Object.hasOwn(value ?? {}, key));
      return Object.fromEntries(given.map((part) => [part.field, part.codec.encode((value as Wire)[part.key], ids)]));
    },
    holds: (value) =>
      Object(value) === value && !isHandle(value) && placed.every(({ key }) => Object.hasOwn(value as Wire, key)),
  };
  const define = (parts: readonly Part[]) => {
    placed = place(parts);
    const fields = placed.map((part) => fieldOf(part.field, part.codec, tracked));
    definitions.addMessage(name, fields, comment);
  };
  return { codec, define };
}

/** The fields of an array whose items each have their own type, and how to fill them. */
export function positional(parts: readonly Part[]) {
  const placed = place(parts);
  const codec: Pick<Codec, 'decode' | 'encode' | 'holds'> = {
    decode: (wire = {}, ids) => placed.map((part) => part.codec.decode((wire as Wire)[part.field], ids)),
    encode: (value, ids) =>
      Object.fromEntries(placed.map((part, index) => [part.field, part.codec.encode((value as Wire)[index], ids)])),
    holds: (value) => Array.isArray(value) && value.length === placed.length,
  };
  return { fields: placed.map((part) => fieldOf(part.field, part.codec)), ...codec };
}

export function tuple(definitions: Definitions, title: string, parts: readonly Part[]): Codec {
  const { fields, ...conversions } = positional(parts);
  const name = definitions.claim(title);
  definitions.addMessage(name, fields);
  return { type: name, form: 'message', title: name, ...conversions };
}

/** A `oneof`, declared under a `name` that the caller has claimed. With nothing set, it is null. */
export function choice(definitions: Definitions, name: string, parts: readonly Part[], comment?: string): Codec {
  const names = new FieldNames();
  const oneof = names.claim('kind');
  const placed = place(parts, names);
  const fields = placed.map(({ field, codec }) => ({ name: field, type: codec.type, comment: codec.comment, oneof }));
  definitions.addMessage(name, fields, comment);
  return {
    type: name,
    form: 'message',
    title: name,
    nullable: true,
    decode(wire = {}, ids) {
      const [part, other] = placed.filter(({ field }) => (wire as Wire)[field] !== undefined);
      if (other) throw new OutriggerError('invalid_argument', `Set one field of ${name}, not several.`);
      return part ? part.codec.decode((wire as Wire)[part.field], ids) : null;
    },
    encode(value, ids) {
      if (value === null || value === undefined) return undefined;
      const part = placed.find(({ codec }) => codec.holds(value));
      if (!part) throw new UnrepresentableError(`The library gave a value that no field of ${name} can hold.`);
      return { [part.field]: part.codec.encode(value, ids) };
    },
    holds: (value) => placed.some(({ codec }) => codec.holds(value)),
  };
}
