import type { FieldSpec, HandleIds } from '../schema/schema.js';

/** How one of the library's types appears in a message, and how its values cross. */
export interface Codec {
  /** See `FieldSpec.type`. */
  readonly type: string;
  /** A scalar, enumerations included, has no presence unless it is labelled. A list and a map never have. */
  readonly form: 'scalar' | 'message' | 'repeated' | 'map';
  /** For a map, the type of its keys. */
  readonly key?: string;
  /** A word for it, from which the names of overloads, wrappers and alternatives are made. */
  readonly title: string;
  /** An unset field stands for null. */
  readonly nullable?: boolean;
  /** What the field's type does not say. */
  readonly comment?: string;
  /** From a request's field, which is undefined if unset, to the client's value. */
  decode(wire: unknown, ids: HandleIds): unknown;
  /** From the client's value to a response's field; undefined leaves it unset. */
  encode(value: unknown, ids: HandleIds): unknown;
  /** Whether one of the client's values can be of this type. It tells a choice's alternatives apart. */
  holds(value: unknown): boolean;
}

/** The library gave a value that its field cannot carry unchanged. */
export class UnrepresentableError extends Error {}

/** `tracked` makes an unset scalar differ from zero even where null is no value. */
export function fieldOf(name: string, codec: Codec, tracked = false): FieldSpec {
  const optional = codec.form === 'scalar' && (codec.nullable || tracked);
  const label = codec.form === 'repeated' ? 'repeated' : optional ? 'optional' : undefined;
  return { name, type: codec.type, key: codec.key, label, comment: codec.comment };
}

/** The same type, with null as an unset field. */
export function orNull(codec: Codec): Codec {
  return {
    ...codec,
    nullable: true,
    decode: (wire, ids) => (wire === undefined ? null : codec.decode(wire, ids)),
    encode: (value, ids) => (value === null || value === undefined ? undefined : codec.encode(value, ids)),
  };
}
