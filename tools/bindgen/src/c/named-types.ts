import { type ClassType, Field, Layout, Primitive, Storage } from '#client';
import type { Cursor, Type } from '../clang/cursor.js';
import { CursorKind, TypeKind } from '../clang/kinds.js';
import type { NativeTypeTable } from '../contract/native-type-table.js';
import { UnbindableError } from '../errors/unbindable-error.js';
import { LARGEST_IN_REGISTERS } from '../target/data-model.js';
import { disputedRegister } from './disputed-registers.js';
import { DISPUTED_LAYOUT, hasDisputedLayout } from './mingw-layout.js';
import { type Position, storedAs } from './position.js';
import { isUnsigned, primitiveOf } from './primitives.js';
import type { WindowsTypes } from './windows-types.js';
import { x86Passing } from './x86-passing.js';

/** What is needed to map the fields of a struct. */
interface FieldMapper {
  readonly windows: WindowsTypes;
  annotateFields(fields: readonly Field[], declarations: readonly (Cursor | undefined)[]): void;
  map(type: Type, position: Position, declaration?: Cursor): number;
}

/**
 * The structs, unions and enumerations of a C library, each added to the contract when it is first
 * used.
 */
export class NamedTypes {
  /** The definitions of the enumerations that have a type, by that type. */
  readonly enumerations = new Map<number, Cursor>();
  /** The types that have a tag, by that tag. */
  readonly tags = new Map<string, number>();
  /** The typedefs that were used, the library's or not, by name. */
  readonly usedTypedefs = new Map<string, Cursor>();
  readonly #types: NativeTypeTable;
  readonly #mapper: FieldMapper;
  readonly #indexes = new Map<string, number>();
  readonly #typedefs = new Map<string, Cursor>();
  readonly #taken = new Set<string>();
  /** For each struct that can only be passed by pointer, the reason. */
  readonly #unpassable = new Map<number, string>();

  constructor(types: NativeTypeTable, typedefs: readonly Cursor[], mapper: FieldMapper) {
    this.#types = types;
    this.#mapper = mapper;
    for (const typedef of typedefs) {
      const target = typedef.underlyingType.canonical;
      if (target.kind !== TypeKind.Record && target.kind !== TypeKind.Enum) continue;
      const known = this.#typedefs.get(keyOf(target));
      if (!known || (known.name.startsWith('_') && !typedef.name.startsWith('_'))) {
        this.#typedefs.set(keyOf(target), typedef);
      }
    }
  }

  /**
   * Remembers the typedef that a type was written with, so that it becomes an alias in the
   * contract.
   */
  recordUse(type: Type): void {
    const [typedef] = type.typedefs;
    if (typedef && !typedef.name.startsWith('__')) this.usedTypedefs.set(typedef.name, typedef);
  }

  /** Returns the index of a struct or a union, and adds it with its fields on first use. */
  record(type: Type): number {
    const known = this.#indexes.get(keyOf(type));
    if (known !== undefined) return known;
    // A typedef may claim another alignment, but what is laid out and passed is the struct itself.
    const { size, alignment } = type.canonical;
    const { target } = this.#types;
    const isOpaque = size === undefined || this.#mapper.windows.isOpaque(type) || hasDisputedLayout(type, target);
    const layout = isOpaque ? undefined : { size, alignment, ...x86Passing(type, target) };
    const index = this.#add(type, (named) =>
      this.#types.add({ $case: 'classType', value: { ...named, layout, plain: !!layout } }),
    );
    if (!layout) return index;
    const declared = this.#fieldsOf(type, 0, index);
    const fields = declared.map(({ field }) => field);
    (this.#types.at(index).value as ClassType).fields = fields;
    this.#mapper.annotateFields(
      fields,
      declared.map(({ declaration }) => declaration),
    );
    return index;
  }

  /**
   * As `record`, for a use by value. `isPassed` says that it is a parameter or a result, and so may
   * travel in registers.
   */
  value(type: Type, isPassed: boolean): number {
    const { size, spelling } = type;
    if (size === undefined) {
      throw new UnbindableError(`${spelling} is used by value, but the headers do not define it`);
    }
    if (this.#mapper.windows.needsCpp(type, isPassed)) {
      throw new UnbindableError(`${spelling} is a C++ object, which C cannot use by value`);
    }
    if (hasDisputedLayout(type, this.#types.target)) throw new UnbindableError(`${spelling} ${DISPUTED_LAYOUT}`);
    const index = this.record(type);
    if (!isPassed || size > LARGEST_IN_REGISTERS) return index;
    const reason = this.#unpassable.get(index) ?? (this.#types.target.system === 'linux' && disputedRegister(type));
    if (reason) throw new UnbindableError(`${spelling} is passed by value, and ${reason}`);
    return index;
  }

  /** Returns the index of an enumeration, and adds it on first use. */
  enumeration(type: Type): number {
    const known = this.#indexes.get(keyOf(type));
    if (known !== undefined) return known;
    const definition = type.canonical.declaration?.definition;
    if (!definition) throw new UnbindableError(`the headers do not define ${type.spelling}`);
    const underlying = this.#types.primitive(primitiveOf(definition.underlyingType) ?? Primitive.INT32);
    const index = this.#add(type, ({ name, doc }) =>
      this.#types.add({ $case: 'enumeration', value: { name, doc, underlying } }),
    );
    this.enumerations.set(index, definition);
    return index;
  }

  /**
   * Gives a typedef of `void` or of `void *` a type of its own, so that its handles are told from
   * others.
   */
  opaque({ name, doc }: Cursor): number {
    const key = `typedef ${name}`;
    return this.#indexes.get(key) ?? this.#addOnce(key, { name: this.#uniqueName(name), symbol: name, doc });
  }

  /**
   * Adds a complex number as a struct of its two parts. It is laid out and passed as such a struct
   * would be, unless the parts are `long double`.
   */
  complex(type: Type): number {
    const { element, size = 0, alignment, spelling: symbol } = type.canonical;
    if (size > LARGEST_IN_REGISTERS) {
      throw new UnbindableError(`the type ${type.spelling} is not supported`);
    }
    const part = this.#mapper.map(element, 'stored');
    const fields = ['re', 'im'].map((name, index) =>
      Field.fromPartial({ name, type: part, bitOffset: BigInt(index * size * 4) }),
    );
    return this.#addOnce(symbol, {
      symbol,
      fields,
      plain: true,
      layout: Layout.fromPartial({ size, alignment: alignment ?? size, ...x86Passing(type, this.#types.target) }),
    });
  }

  #addOnce(key: string, value: Partial<ClassType>): number {
    const index = this.#indexes.get(key) ?? this.#types.add({ $case: 'classType', value });
    this.#indexes.set(key, index);
    return index;
  }

  /**
   * Adds a type under the name of its typedef, which is what the library's manual uses, or else
   * under its tag.
   */
  #add(type: Type, create: (named: { name: string; symbol: string; doc: string }) => number): number {
    const declaration = type.canonical.declaration;
    const typedef = this.#typedefs.get(keyOf(type));
    const tag = declaration?.name ?? '';
    const name = this.#uniqueName(typedef?.name ?? tag);
    const keyword = declaration?.kind === CursorKind.Union ? 'union' : 'struct';
    const doc = (declaration?.definition ?? declaration)?.doc || typedef?.doc || '';
    const index = create({ name, symbol: typedef?.name ?? `${keyword} ${tag}`.trim(), doc });
    this.#indexes.set(keyOf(type), index);
    if (tag) this.tags.set(tag, index);
    return index;
  }

  #uniqueName(wanted: string): string {
    let name = wanted;
    while (name && this.#taken.has(name)) name += '_';
    this.#taken.add(name);
    return name;
  }

  /**
   * Lists a record's fields, with those of anonymous members flattened in. A field whose type
   * cannot be bound becomes raw bytes.
   */
  #fieldsOf(record: Type, start: number, owner: number): { field: Field; declaration: Cursor }[] {
    return record.fields.flatMap((field) => {
      const { name, type, bitWidth, doc } = field;
      const bitOffset = start + field.bitOffset;
      if (!name) return bitWidth === undefined ? this.#fieldsOf(type, bitOffset, owner) : [];
      const index = UnbindableError.or(undefined, () => this.#mapper.map(type, storedAs(name), field));
      const inherited = index === undefined ? `holds ${type.spelling}` : this.#unpassable.get(this.#innermost(index));
      if (inherited) this.#unpassable.set(owner, inherited);
      if (index === undefined && bitWidth !== undefined) return [];
      const mapped = { name, doc, bitWidth, bitOffset: BigInt(bitOffset), type: index ?? this.#bytes(type.size ?? 0) };
      return { field: Field.fromPartial(mapped), declaration: field };
    });
  }

  #innermost(type: number): number {
    const kind = this.#types.at(type);
    return kind.$case === 'sequence' ? this.#innermost(kind.value.element) : type;
  }

  #bytes(count: number): number {
    const length = { source: { $case: 'constant', value: count } } as const;
    const element = this.#types.primitive(Primitive.UINT8);
    return this.#types.add({ $case: 'sequence', value: { element, storage: Storage.INLINE, length } });
  }
}

/** The constants of an enumeration. */
export function enumeratorsOf(definition: Cursor): { name: string; value: bigint; doc: string }[] {
  const unsigned = isUnsigned(primitiveOf(definition.underlyingType) ?? Primitive.INT32);
  return definition.children
    .filter(({ kind }) => kind === CursorKind.EnumConstant)
    .map((cursor) => ({ name: cursor.name, value: cursor.enumValue(unsigned), doc: cursor.doc }));
}

/** A key that is the same for every spelling of one struct, union or enumeration. */
function keyOf(type: Type): string {
  return type.canonical.declaration?.canonical.identity ?? '';
}
