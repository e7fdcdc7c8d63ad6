import { type Catalog, groupBy } from '#client';
import { assignNumbers } from './assign-numbers.js';
import { type History, shapeOf } from './history.js';
import { NameScope, pascalCase } from './names.js';
import type { Enumeration, FieldSpec, Message } from './schema.js';

/** The messages and enumerations of one package, as they are declared. */
export class Definitions {
  /** Enumerators belong to the package, not to their enumeration. */
  readonly enumerators = new NameScope();
  // protobufjs compiles a constructor with each message's name, which must not hide a global that it uses.
  readonly #names = new NameScope('Handle', 'Dynamic', 'Object');
  readonly #messages = new Map<string, Message>();
  readonly #enumerations = new Map<string, Enumeration>();
  readonly #homonyms: Map<string, unknown[]>;

  constructor(
    readonly catalog: Catalog,
    readonly history: History,
  ) {
    const paths = catalog.contract.types.flatMap((type, index) =>
      type.kind?.$case === 'classType' || type.kind?.$case === 'enumeration' ? [catalog.pathOfType(index)] : [],
    );
    this.#homonyms = groupBy(paths, (path) => pascalCase(path.at(-1) ?? ''));
  }

  /** The shortest name that tells a class or an enumeration from the library's others. */
  nameOf(type: number): string {
    const path = this.catalog.pathOfType(type);
    if (!path.at(-1)) return 'Struct';
    const short = pascalCase(path.at(-1) ?? '');
    return (this.#homonyms.get(short)?.length ?? 0) > 1 ? pascalCase(path.join(' ')) : short;
  }

  /** Reserves a name for a message or an enumeration, leaving to services and RPCs the endings that they need. */
  claim(name: string): string {
    const other = `${name}Value`;
    return /(Request|Response|Service\d*)$/.test(name) ? this.#names.claim(other) : this.#names.claim(name, other);
  }

  addMessage(name: string, fields: readonly FieldSpec[], comment?: string): void {
    const { items, reserved } = assignNumbers(fields, this.history.numbering(name), (field) => ({
      shape: shapeOf(field.type, field.label === 'repeated', field.key),
    }));
    this.#messages.set(name, { name, comment, fields: items, reserved });
  }

  addEnumeration(enumeration: Enumeration): void {
    this.#enumerations.set(enumeration.name, enumeration);
  }

  /** These messages in order, then whatever they use, by name. */
  reachableFrom(roots: readonly string[]): { messages: Message[]; enumerations: Enumeration[] } {
    const seen = new Set(roots);
    for (const name of seen) {
      for (const field of this.#messages.get(name)?.fields ?? []) seen.add(field.type);
    }
    const ordered = [...roots, ...[...seen].slice(roots.length).sort()];
    return {
      messages: ordered.flatMap((name) => this.#messages.get(name) ?? []),
      enumerations: ordered.flatMap((name) => this.#enumerations.get(name) ?? []),
    };
  }
}
