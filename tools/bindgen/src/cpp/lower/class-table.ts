import type { ClassType } from '#client';
import type { TypeTable } from '../../contract/type-table.js';
import {
  type CppClass,
  type CppLibrary,
  type CppType,
  type CppVariable,
  type Declaration,
  partsOf,
} from '../model/model.js';

/** A C++ class, with its type in the contract and that type's index. */
export interface BoundClass {
  readonly source: CppClass;
  readonly index: number;
  readonly type: ClassType;
}

/**
 * Adds a library's classes and enumerations to the contract, and answers questions about their
 * inheritance and their fields.
 */
export class ClassTable {
  /** The classes, by spelling. */
  readonly all = new Map<string, BoundClass>();
  /** The index of each enumeration, by spelling. */
  readonly enums = new Map<string, number>();
  readonly #library: CppLibrary;
  readonly #types: TypeTable;
  readonly #paths = new Map<string, string[]>();
  readonly #lineages = new Map<CppClass, readonly CppClass[]>();
  readonly #taken = new Set<string>();

  constructor(library: CppLibrary, types: TypeTable) {
    this.#library = library;
    this.#types = types;
    for (const source of library.classes.values()) if (source.traits) this.#add(source);
    for (const source of library.enums.filter(({ spelling }) => spelling !== '')) {
      const { spelling: symbol, name, doc } = source;
      const value = { scope: this.scopeOf(source), name, doc, underlying: types.primitive(source.underlying) };
      this.enums.set(symbol, types.add({ $case: 'enumeration', value }));
    }
  }

  #add(source: CppClass): void {
    const path = this.#pathOf(source);
    const value = { scope: path.slice(0, -1), name: path.at(-1), symbol: source.spelling, doc: source.doc };
    const index = this.#types.add({ $case: 'classType', value });
    this.all.set(source.spelling, { source, index, type: this.#types.at(index).value as ClassType });
  }

  /** The contract's names for the namespaces and classes that enclose a declaration. */
  scopeOf({ owner, namespaces }: Declaration): string[] {
    const enclosing = owner === undefined ? undefined : this.#library.classes.get(owner);
    if (enclosing) return this.#pathOf(enclosing);
    const scope = namespaces.map((name, depth) => (depth === 0 ? this.#library.publicName(name) : name));
    return owner === undefined ? scope : [...scope, identifierFor(owner)];
  }

  /** The class itself, and then its public bases, nearest first. */
  lineage(source: CppClass): readonly CppClass[] {
    const known = this.#lineages.get(source);
    if (known) return known;
    const found = new Set([source]);
    for (const each of found) {
      for (const spelling of each.bases) {
        const base = this.all.get(spelling);
        if (base) found.add(base.source);
      }
    }
    this.#lineages.set(source, [...found]);
    return [...found];
  }

  /** The classes that derive from this one, each listed before its own bases. */
  descendants(source: CppClass): BoundClass[] {
    const depthOf = (each: BoundClass) => this.lineage(each.source).length;
    return [...this.all.values()]
      .filter((each) => each.source !== source && this.lineage(each.source).includes(source))
      .sort((a, b) => depthOf(b) - depthOf(a));
  }

  /**
   * A class's public fields, after those of its bases. The offsets are valid for a plain class,
   * whose single base starts at the same address.
   */
  fieldsOf(source: CppClass): CppVariable[] {
    return this.lineage(source)
      .toReversed()
      .flatMap(({ variables }) => variables.filter(({ place }) => place));
  }

  /**
   * Whether a class is nothing but public fields of C types. The host can then read and write it as
   * it would a C struct.
   */
  isPlain(source: CppClass): boolean {
    const { traits } = source;
    if (!traits?.triviallyCopyable || !traits.copyable || !traits.destructible) return false;
    const simple = (each: CppClass) => !each.hasHiddenData && each.bases.length <= 1 && (each.isOwn || each === source);
    const fields = this.fieldsOf(source);
    const isNative = fields.every(({ type }) => this.#isNative(type));
    const names = new Set(fields.map(({ name }) => name));
    const isFlat = !traits.polymorphic && this.lineage(source).every(simple);
    return fields.length > 0 && names.size === fields.length && isNative && isFlat;
  }

  /** Whether a class points into something that it does not own, as an iterator or a slice does. */
  isView(source: CppClass): boolean {
    return this.pointees(source).size > 0 && source.traits?.triviallyDestructible === true;
  }

  /** The types that a class and its bases point to without owning them. */
  pointees(source: CppClass): Set<string> {
    return new Set(this.lineage(source).flatMap(({ pointees }) => [...pointees]));
  }

  /** Whether an object of `source` may refer to an object of `other`. */
  mayReferTo(source: CppClass, other: CppClass): boolean {
    const pointees = this.pointees(source);
    return this.isView(source) || this.lineage(other).some(({ spelling }) => pointees.has(spelling));
  }

  /** Whether a public field of any class can point to an object of this one. */
  isPointedToByField(source: CppClass): boolean {
    const spellings = this.lineage(source).map(({ spelling }) => spelling);
    const pointsToIt = (part: CppType) => part.kind === 'pointer' && spellings.includes(part.target.spelling);
    return [...this.all.values()].some((each) =>
      each.source.variables.some(({ type }) => partsOf(type).some(pointsToIt)),
    );
  }

  /** The smart pointer that must own each object of a class that calls `shared_from_this()`. */
  sharedPointerOf(source: CppClass): string | undefined {
    const found = this.lineage(source).find(({ name }) => name === 'enable_shared_from_this');
    return found && `${found.namespaces.join('::')}::shared_ptr`;
  }

  /** Whether C has a type with the same layout. */
  #isNative(type: CppType): boolean {
    if (type.kind === 'array') return type.builtIn && this.#isNative(type.element);
    if (type.kind === 'enum') return this.enums.has(type.spelling);
    if (type.kind !== 'class') return type.kind === 'number' || type.kind === 'pointer';
    const bound = this.all.get(type.spelling);
    return bound !== undefined && this.isPlain(bound.source);
  }

  /**
   * Chooses a class's unique scope and name. A template instance is named by its first typedef, or
   * else by its template and arguments, as in `Stack_int`.
   */
  #pathOf(source: CppClass): string[] {
    const known = this.#paths.get(source.spelling);
    if (known) return known;
    const alias = this.#library.aliases.find(({ target, owner }) => target === source.spelling && owner === undefined);
    const named = source.isInstance && alias ? alias : source;
    const scope = this.scopeOf(named);
    const wanted = named === source && source.isInstance ? identifierFor(source.spelling) : named.name;
    let name = wanted;
    for (let count = 2; this.#taken.has([...scope, name].join('.')); count++) name = `${wanted}_${count}`;
    this.#taken.add([...scope, name].join('.'));
    this.#paths.set(source.spelling, [...scope, name]);
    return [...scope, name];
  }
}

function identifierFor(spelling: string): string {
  const words = spelling.replace(/\w+::/g, '').replaceAll('basic_string<char>', 'string').match(/\w+/g) ?? [];
  return words.slice(0, 6).join('_');
}
