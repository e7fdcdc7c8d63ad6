import { type DeepPartial, Primitive, Type } from '#client';

/** A contract's types while it is being built. Equal types share an index, and void is index 0. */
export class TypeTable {
  readonly types: Type[] = [];
  readonly #indexes = new Map<string, number>();

  /** Starts from the types of an existing contract, if given, which keep their indexes. */
  constructor(types: readonly Type[] = []) {
    for (const type of types) {
      const key = keyOf(type);
      if (!isNamed(type) && !this.#indexes.has(key)) this.#indexes.set(key, this.types.length);
      this.types.push(type);
    }
    this.primitive(Primitive.VOID);
  }

  /**
   * Returns the index of a type, and adds it if it is new. A class or an enumeration is always
   * added, and may be filled in later through `at`.
   */
  add(kind: DeepPartial<Type>['kind']): number {
    const type = Type.fromPartial({ kind });
    if (isNamed(type)) return this.types.push(type) - 1;
    const key = keyOf(type);
    const index = this.#indexes.get(key) ?? this.types.push(type) - 1;
    this.#indexes.set(key, index);
    return index;
  }

  primitive(value: Primitive): number {
    return this.add({ $case: 'primitive', value });
  }

  /** The type at an index. It is the stored object, not a copy. */
  at(index: number): NonNullable<Type['kind']> {
    const kind = this.types[index]?.kind;
    if (!kind) throw new RangeError(`The contract has no type ${index}.`);
    return kind;
  }
}

function isNamed(type: Type): boolean {
  return type.kind?.$case === 'classType' || type.kind?.$case === 'enumeration';
}

function keyOf(type: Type): string {
  return JSON.stringify(Type.toJSON(type));
}
