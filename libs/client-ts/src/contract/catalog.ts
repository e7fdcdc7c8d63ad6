import {
  type ClassType,
  type Constant,
  type Contract,
  type Member,
  Storage,
  type Type,
} from '../generated/outrigger/v1/contract.js';
import { type Numeric, numerics } from './primitives.js';

/** What a type of the contract is, such as a pointer or a class, with the details of that kind. */
export type TypeKind = NonNullable<Type['kind']>;

/** A member, and the index by which the host knows it. */
export interface Entry {
  readonly index: number;
  readonly member: Member;
}

/**
 * Answers questions about a contract. Types and members are known by their indexes in it, and type
 * 0 is `void`. Look-up tables are built on first use, so that a large binding starts quickly.
 */
export class Catalog {
  #owned?: Map<number, Entry[]>;
  #extensions?: Map<number, Entry[]>;
  #constants?: Map<number, Constant[]>;
  #aliases?: Map<string, number>;
  readonly #ancestors = new Map<number, readonly number[]>();

  constructor(readonly contract: Contract) {}

  kind(type: number): TypeKind {
    const kind = this.contract.types[type]?.kind;
    if (!kind) throw new RangeError(`The contract of ${this.contract.name} has no type ${type}.`);
    return kind;
  }

  entry(index: number): Entry {
    const member = this.contract.members[index];
    if (!member) {
      throw new RangeError(`The contract of ${this.contract.name} has no member ${index}.`);
    }
    return { index, member };
  }

  /** For an instance of a generic class, that class. Any other type is its own definition. */
  definition(type: number): number {
    const kind = this.kind(type);
    return kind.$case === 'instance' ? kind.value.definition : type;
  }

  /** The class that this type is, or is an instance of. */
  classOf(type: number): ClassType | undefined {
    const kind = this.kind(this.definition(type));
    return kind.$case === 'classType' ? kind.value : undefined;
  }

  /**
   * The size and the typed array of a number or an enumeration. It is undefined for other types.
   */
  numeric(type: number): Numeric | undefined {
    const kind = this.kind(type);
    if (kind.$case === 'enumeration') return this.numeric(kind.value.underlying);
    return kind.$case === 'primitive' ? numerics.get(kind.value) : undefined;
  }

  /**
   * The element type of memory that holds this type, and how many elements each value takes. As in
   * C, an array type such as `uuid_t` gives a pointer to its elements.
   */
  elementsOf(type: number): { element: number; each: number } {
    const kind = this.kind(type);
    if (kind.$case === 'sequence' && kind.value.storage === Storage.INLINE) {
      const length = kind.value.length?.source;
      if (length?.$case === 'constant') return { element: kind.value.element, each: length.value };
    }
    return { element: type, each: 1 };
  }

  /** A class and all that it derives from, as definitions. Each comes before its own bases. */
  ancestors(type: number): readonly number[] {
    const self = this.definition(type);
    let found = this.#ancestors.get(self);
    if (!found) {
      const all = [self, ...(this.classOf(self)?.bases ?? []).flatMap((base) => this.ancestors(base.type))];
      found = all.filter((ancestor, index) => all.lastIndexOf(ancestor) === index);
      this.#ancestors.set(self, found);
    }
    return found;
  }

  /** The members that a class declares, hidden ones left out. For 0, those that no class owns. */
  membersOf(owner: number): readonly Entry[] {
    this.#owned ??= groupBy(this.#offered(), ({ member }) => member.owner);
    return this.#owned.get(owner) ?? [];
  }

  /** The static members that are also offered on this class's handles. */
  extensionsOf(type: number): readonly Entry[] {
    this.#extensions ??= groupBy(
      this.#offered().filter(({ member }) => member.extends !== 0),
      ({ member }) => this.definition(member.extends),
    );
    return this.#extensions.get(type) ?? [];
  }

  /** The constants of a class or an enumeration. For 0, those that neither owns. */
  constantsOf(owner: number): readonly Constant[] {
    this.#constants ??= groupBy(this.contract.constants, (constant) => constant.owner);
    return this.#constants.get(owner) ?? [];
  }

  /** The type that has this name, as a user would write it in `$alloc` or `$of`. */
  alias(name: string): number | undefined {
    this.#aliases ??= new Map(this.contract.aliases.map((alias) => [alias.name, alias.type]));
    return this.#aliases.get(name);
  }

  /**
   * The C++ typedefs of classes that have constructors or static members. Each is one more path
   * from the client to its class.
   */
  synonyms(): { path: string[]; type: number }[] {
    if (this.contract.library?.$case !== 'native') return [];
    const isReached = (type: number) =>
      this.classOf(type) && this.membersOf(type).some(({ member }) => !member.instance);
    return this.contract.aliases
      .filter(({ name, type }) => isReached(type) && /^\w+(::\w+)*$/.test(name))
      .map(({ name, type }) => ({ path: name.split('::'), type }));
  }

  /** The names that lead from the client to a class or an enumeration. */
  pathOfType(type: number): string[] {
    const kind = this.kind(this.definition(type));
    if (kind.$case !== 'classType' && kind.$case !== 'enumeration') return [];
    return [...kind.value.scope, kind.value.name];
  }

  /** The names that lead to a member or a constant. */
  pathOf(item: Pick<Member, 'scope' | 'owner' | 'name'>): string[] {
    return [...(item.owner ? this.pathOfType(item.owner) : item.scope), item.name];
  }

  /** The members that are not hidden. */
  #offered(): Entry[] {
    const entries = this.contract.members.map((member, index) => ({ index, member }));
    return entries.filter(({ member }) => !member.hidden);
  }
}

/** Groups items by a key, keeping their order. Node 20 has no `Map.groupBy`. */
export function groupBy<TItem, TKey>(items: Iterable<TItem>, keyOf: (item: TItem) => TKey): Map<TKey, TItem[]> {
  const groups = new Map<TKey, TItem[]>();
  for (const item of items) {
    const key = keyOf(item);
    const group = groups.get(key);
    if (group) group.push(item);
    else groups.set(key, [item]);
  }
  return groups;
}
