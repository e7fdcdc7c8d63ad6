import type { Definitions } from '../schema/definitions.js';
import type { HandleIds, Wire } from '../schema/schema.js';
import { type Codec, fieldOf, orNull } from './codec.js';

const mapKeys = ['int32', 'uint32', 'int64', 'uint64', 'bool', 'string'];

/** Lists, maps and optional values. Protobuf cannot nest these, so an inner one is wrapped in a message. */
export class Containers {
  readonly #declared = new Map<string, string>();

  constructor(readonly definitions: Definitions) {}

  list(of: Codec): Codec {
    const item = this.#item(of);
    return {
      type: item.type,
      form: 'repeated',
      title: `${of.title}List`,
      comment: item.comment,
      decode: (wire, ids) => ((wire ?? []) as unknown[]).map((one) => item.decode(one, ids)),
      encode: (value, ids) => Array.from((value ?? []) as ArrayLike<unknown>, (one) => item.encode(one, ids)),
      holds: (value) =>
        (Array.isArray(value) || ArrayBuffer.isView(value)) &&
        Array.from(value as ArrayLike<unknown>).every((one) => one === null || of.holds(one)),
    };
  }

  /** The gateway loads a map as the list of entries that it is on the wire, so one codec serves any key. */
  map(keys: Codec, values: Codec): Codec {
    const [key, value] = [this.#item(keys), this.#item(values)];
    const title = `${keys.title}To${values.title}`;
    const pairs = (wire: unknown, ids: HandleIds) =>
      ((wire ?? []) as Wire[]).map((entry) => [key.decode(entry.key, ids), value.decode(entry.value, ids)] as const);
    return {
      ...(mapKeys.includes(key.type)
        ? { form: 'map', key: key.type, type: value.type }
        : { form: 'repeated', type: this.#declare(`${title}Pair`, { key, value }) }),
      title: `${title}Map`,
      decode: (wire, ids) => new Map(pairs(wire, ids)),
      encode: (map, ids) =>
        [...((map ?? []) as Map<unknown, unknown>)].map((entry) => ({
          key: key.encode(entry[0], ids),
          value: value.encode(entry[1], ids),
        })),
      holds: (map) => map instanceof Map,
    };
  }

  optional(of: Codec): Codec {
    return orNull(this.single(of));
  }

  /** The same type as one field that is set or not, as a `oneof` needs. */
  single(of: Codec): Codec {
    return of.form === 'repeated' || of.form === 'map' ? this.#wrap(of.title, 'items', of) : of;
  }

  /** An element is never unset: a null string is empty, a null handle has no id, and any other is wrapped. */
  #item(of: Codec): Codec {
    if (!of.nullable) return this.single(of);
    if (!['string', 'Handle', 'Dynamic'].includes(of.type)) return this.#wrap(`Optional${of.title}`, 'value', of);
    const empty = of.type === 'string' ? '' : {};
    return {
      ...of,
      nullable: false,
      decode: (wire, ids) => of.decode(wire ?? empty, ids),
      encode: (value, ids) => of.encode(value, ids) ?? empty,
    };
  }

  #wrap(title: string, field: string, of: Codec): Codec {
    return {
      type: this.#declare(title, { [field]: of }),
      form: 'message',
      title,
      decode: (wire, ids) => of.decode((wire as Wire | undefined)?.[field], ids),
      encode: (value, ids) => ({ [field]: of.encode(value, ids) }),
      holds: of.holds,
    };
  }

  #declare(title: string, parts: Record<string, Codec>): string {
    const fields = Object.entries(parts).map(([name, codec]) => fieldOf(name, codec));
    const identity = JSON.stringify([title, fields]);
    let name = this.#declared.get(identity);
    if (name === undefined) {
      name = this.definitions.claim(title);
      this.#declared.set(identity, name);
      this.definitions.addMessage(name, fields);
    }
    return name;
  }
}
