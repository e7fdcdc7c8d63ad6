import { type Catalog, type ClassType, describeType, MemberKind, type SequenceType, Storage } from '#client';
import type { Definitions } from '../schema/definitions.js';
import { type Codec, orNull } from './codec.js';
import { choice, type Part, record, tuple } from './composites.js';
import { Containers } from './containers.js';
import { dynamicCodec } from './dynamic.js';
import { enumerationCodec, staysInteger } from './enumeration.js';
import { bytes, handle, primitives, signedBytes, text } from './scalars.js';

const sentinel = { name: 'sentinel', type: 'int32', comment: 'In place of an id: a special address, such as -1.' };

/** Finds the codec of each type in a contract, declaring the messages that it needs. */
export class Codecs {
  readonly catalog: Catalog;
  readonly containers: Containers;
  readonly dynamic: Codec;
  readonly #byType = new Map<number, Codec>();
  readonly #snapshots = new Map<number, Codec>();

  constructor(readonly definitions: Definitions) {
    this.catalog = definitions.catalog;
    this.containers = new Containers(definitions);
    this.dynamic = dynamicCodec(this.containers);
    definitions.addMessage(
      handle.type,
      [{ name: 'id', type: 'string' }, ...(this.catalog.contract.library?.$case === 'native' ? [sentinel] : [])],
      'An object or an address in the library, leased until it is released or goes unused. With no id, it is null.',
    );
  }

  readonly describe = (type: number): string => describeType(this.catalog, type);

  of(type: number): Codec {
    const codec = this.#byType.get(type) ?? this.#make(type);
    this.#byType.set(type, codec);
    return codec;
  }

  /** A callback's argument, as a stream's item has it: copied when it was raised. */
  ofItem(type: number): Codec {
    const kind = this.catalog.kind(type);
    if (kind.$case === 'optional') return this.containers.optional(this.ofItem(kind.value.value));
    if (kind.$case === 'cell') {
      const target = this.containers.optional(this.of(kind.value.target));
      return { ...target, encode: (cell, ids) => target.encode((cell as { value: unknown } | null)?.value, ids) };
    }
    return this.catalog.classOf(type)?.snapshot ? this.#snapshot(this.catalog.definition(type)) : this.of(type);
  }

  /** Memory that holds elements of this type: `bytes` for the smallest, and a list for the others. */
  ofElements(element: number): Codec {
    const numeric = this.catalog.numeric(element);
    const isByte = numeric?.bytes === 1 && this.catalog.kind(element).$case === 'primitive';
    if (element === 0 || isByte) return numeric?.array === Int8Array ? signedBytes : bytes;
    return this.containers.list(this.of(element));
  }

  /** A handle to a value of this type. */
  handleTo(type: number): Codec {
    const title = this.catalog.classOf(type) ? this.definitions.nameOf(type) : 'Pointer';
    return { ...handle, title, comment: `To: ${this.describe(type)}` };
  }

  #make(type: number): Codec {
    const kind = this.catalog.kind(type);
    switch (kind.$case) {
      case 'primitive':
        return primitives[kind.value] ?? this.dynamic;
      case 'variable':
        return this.dynamic;
      case 'text':
        return [Storage.INLINE, Storage.COUNTED].includes(kind.value.storage) ? text : orNull(text);
      case 'enumeration': {
        const isWide = this.catalog.numeric(type)?.bytes === 8;
        if (!isWide && !staysInteger(kind.value.flags, this.catalog.constantsOf(type))) {
          return enumerationCodec(this.definitions, type, this.describe(type));
        }
        const comment = `Made of the constants of ${this.describe(type)}.`;
        return { ...this.of(kind.value.underlying), title: this.definitions.nameOf(type), comment };
      }
      case 'classType':
        return kind.value.plain ? this.#struct(type, kind.value) : this.handleTo(type);
      case 'instance':
        return this.catalog.classOf(type)?.plain ? this.of(kind.value.definition) : this.handleTo(type);
      case 'pointer':
        return this.handleTo(kind.value.target);
      case 'function':
        return { ...this.handleTo(type), title: 'Function' };
      case 'cell':
        return this.of(kind.value.target);
      case 'sequence':
        return this.#sequence(kind.value);
      case 'map':
        return this.containers.map(this.of(kind.value.key), this.of(kind.value.value));
      case 'optional':
        return this.containers.optional(this.of(kind.value.value));
      case 'tuple': {
        const parts = kind.value.elements.map((element, index): Part => [`item${index + 1}`, this.of(element)]);
        return tuple(this.definitions, `${parts.map(([, codec]) => codec.title).join('')}Tuple`, parts);
      }
      case 'choice': {
        const alternatives = kind.value.alternatives.filter((alternative) => alternative !== 0);
        const codecs = alternatives.map((alternative) => this.containers.single(this.of(alternative)));
        if (codecs.length === 0) return this.dynamic;
        const name = this.definitions.claim(codecs.map((codec) => codec.title).join('Or'));
        const parts = codecs.map((codec): Part => [`${codec.title} value`, codec]);
        return choice(this.definitions, name, parts);
      }
    }
  }

  #sequence({ element, rank }: SequenceType): Codec {
    let codec = this.ofElements(element);
    for (let dimension = 1; dimension < rank; dimension++) codec = this.containers.list(codec);
    return codec;
  }

  #struct(type: number, { fields, layout }: ClassType): Codec {
    const hasDefaults = Boolean(layout?.initializer);
    const { codec, define } = record(this.definitions, this.definitions.nameOf(type), this.describe(type), hasDefaults);
    this.#byType.set(type, codec);
    define(fields.map((field) => [field.name, this.of(field.type)]));
    return codec;
  }

  #snapshot(type: number): Codec {
    const known = this.#snapshots.get(type);
    if (known) return known;
    const { codec, define } = record(this.definitions, this.definitions.nameOf(type), this.describe(type));
    this.#snapshots.set(type, orNull(codec));
    const readable = this.catalog
      .ancestors(type)
      .toReversed()
      .flatMap((owner) => this.catalog.membersOf(owner))
      .filter(({ member }) => member.kind === MemberKind.PROPERTY && member.instance && !member.writeOnly);
    define([...new Map(readable.map(({ member }) => [member.name, this.ofItem(member.signature?.result ?? 0)]))]);
    return orNull(codec);
  }
}
