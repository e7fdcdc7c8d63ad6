import { type ClangConvention, TypeKind } from './kinds.js';
import type { ClangFunction, ClangStruct, Libclang } from './libclang.js';

const REF_QUALIFIERS = ['', '&', '&&'] as const;
/**
 * `throw()`, `noexcept`, `noexcept(…)` and `__declspec(nothrow)`, in
 * `CXCursor_ExceptionSpecificationKind`.
 */
const NON_THROWING = [1, 4, 5, 9];

/** What a type needs to know of a declaration: the type that a typedef stands for. */
interface TypeDeclaration<TCursor extends TypeDeclaration<TCursor>> {
  readonly underlyingType: ClangType<TCursor>;
}

/** What a type needs from the translation unit that it belongs to. */
export interface TypeOwner<TCursor extends TypeDeclaration<TCursor>> {
  readonly clang: Libclang;
  cursor(raw: ClangStruct): TCursor;
  validCursor(raw: ClangStruct): TCursor | undefined;
  type(raw: ClangStruct): ClangType<TCursor>;
}

/**
 * A type as it was written, typedefs included. It is valid until its unit is disposed. Cursors and
 * types lead to each other, so the class of cursors is a parameter here. Other code uses the alias
 * `Type` in `cursor.ts`.
 */
export class ClangType<TCursor extends TypeDeclaration<TCursor>> {
  // These two are cached, because they are needed often and each needs calls into libclang.
  #canonical?: ClangType<TCursor>;
  #typedefs?: TCursor[];

  constructor(
    private readonly unit: TypeOwner<TCursor>,
    private readonly raw: ClangStruct,
  ) {}

  get kind(): TypeKind {
    return this.raw.kind;
  }
  get spelling(): string {
    return this.unit.clang.text('getTypeSpelling', this.raw);
  }
  /** The type with every typedef resolved, at any depth. */
  get canonical(): ClangType<TCursor> {
    this.#canonical ??= this.#type('getCanonicalType');
    return this.#canonical;
  }
  get declaration(): TCursor | undefined {
    return this.unit.validCursor(this.#call('getTypeDeclaration'));
  }

  /**
   * The type with its outermost typedefs resolved. Inner ones, such as that of a pointee, stay.
   * Qualifiers may be lost.
   */
  get desugared(): ClangType<TCursor> {
    const next = this.#desugaredOnce;
    if (next) return next.desugared;
    const { canonical } = this;
    return canonical.kind === this.kind ? this : canonical;
  }

  /** The typedefs that lead to `desugared`, outermost first. */
  get typedefs(): TCursor[] {
    if (this.#typedefs) return this.#typedefs;
    const own = this.kind === TypeKind.Typedef ? this.declaration : undefined;
    this.#typedefs = own ? [own, ...own.underlyingType.typedefs] : (this.#desugaredOnce?.typedefs ?? []);
    return this.#typedefs;
  }

  /** Whether the type is const, even if a typedef or an array's element holds the qualifier. */
  get isConst(): boolean {
    return this.canonical.#call('isConstQualifiedType') !== 0;
  }
  get isPod(): boolean {
    return this.#call('isPODType') !== 0;
  }
  /** The size in bytes. Undefined for an incomplete or dependent type. */
  get size(): number | undefined {
    return this.#measure('Type_getSizeOf');
  }
  get alignment(): number | undefined {
    return this.#measure('Type_getAlignOf');
  }

  /** What a pointer or a reference refers to. */
  get pointee(): ClangType<TCursor> {
    return this.desugared.#type('getPointeeType');
  }
  /** The element of an array, the part of a complex number, or the value of an atomic. */
  get element(): ClangType<TCursor> {
    const type = this.desugared;
    return type.#type(type.kind === TypeKind.Atomic ? 'Type_getValueType' : 'getElementType');
  }
  /** The number of elements, for an array of fixed size. */
  get count(): number | undefined {
    return this.canonical.#measure('getNumElements');
  }

  /**
   * A record's fields, with those that hold anonymous members. It works for template instances too.
   */
  get fields(): TCursor[] {
    return this.unit.clang.visit('Type_visitFields', this.canonical.raw).map((raw) => this.unit.cursor(raw));
  }
  /** A template instance's arguments. One that is not a type has the kind `Invalid`. */
  get templateArguments(): ClangType<TCursor>[] {
    return this.#list('Type_getNumTemplateArguments', 'Type_getTemplateArgumentAsType');
  }

  get result(): ClangType<TCursor> {
    return this.#type('getResultType');
  }
  get parameters(): ClangType<TCursor>[] {
    return this.#list('getNumArgTypes', 'getArgType');
  }
  /** Whether a function ends in `...`. C's `int f()`, which has no prototype, does not count. */
  get isVariadic(): boolean {
    return this.canonical.kind === TypeKind.FunctionProto && this.#call('isFunctionTypeVariadic') !== 0;
  }
  get isNoexcept(): boolean {
    return NON_THROWING.includes(this.#call('getExceptionSpecificationType'));
  }
  get callingConvention(): ClangConvention {
    return this.#call('getFunctionTypeCallingConv');
  }
  get refQualifier(): (typeof REF_QUALIFIERS)[number] {
    return REF_QUALIFIERS[this.#call('Type_getCXXRefQualifier')] ?? '';
  }

  get #desugaredOnce(): ClangType<TCursor> | undefined {
    if (this.kind === TypeKind.Typedef) return this.declaration?.underlyingType;
    return this.kind === TypeKind.Elaborated ? this.#type('Type_getNamedType') : undefined;
  }

  #call<T = number>(name: ClangFunction): T {
    return this.unit.clang.call<T>(name, this.raw);
  }
  #type(name: ClangFunction): ClangType<TCursor> {
    return this.unit.type(this.#call(name));
  }

  #measure(name: ClangFunction): number | undefined {
    const value = Number(this.#call(name));
    return value < 0 ? undefined : value;
  }

  #list(count: ClangFunction, item: ClangFunction): ClangType<TCursor>[] {
    return Array.from({ length: this.#call(count) }, (_, index) =>
      this.unit.type(this.unit.clang.call(item, this.raw, index)),
    );
  }
}
