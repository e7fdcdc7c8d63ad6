import type { Comments } from './comments.js';
import { CursorKind } from './kinds.js';
import type { ClangFunction, ClangStruct } from './libclang.js';
import type { Location } from './location.js';
import { decodeStringLiteral } from './string-literal.js';
import type { ClangType, TypeOwner } from './type.js';

const ACCESS = ['public', 'public', 'protected', 'private'] as const;
const AVAILABILITY = { deprecated: 1, unavailable: 2 };
const EVALUATION = { integer: 1, real: 2 };
const EXTERNAL_LINKAGE = 4;
const TRANSPARENT = [CursorKind.UnexposedExpr, CursorKind.ParenExpr, CursorKind.CStyleCastExpr];

/** A C or C++ type, whose declarations are cursors. */
export type Type = ClangType<Cursor>;

/** What a cursor needs from the translation unit that it belongs to. */
export interface CursorOwner extends TypeOwner<Cursor> {
  locate(raw: ClangStruct, how?: 'getExpansionLocation' | 'getFileLocation'): Location;
  pathOf(file: bigint | null): string;
  content(path: string): Buffer;
  comments(path: string): Comments;
}

/**
 * A node of libclang's syntax tree: a declaration, an expression or a directive. It is valid until
 * its translation unit is disposed.
 */
export class Cursor {
  constructor(
    private readonly unit: CursorOwner,
    private readonly raw: ClangStruct,
  ) {}

  get kind(): CursorKind {
    return this.raw.kind;
  }

  /**
   * The name, or empty if there is none. Newer versions of libclang give a description in that
   * case, which is dropped.
   */
  get name(): string {
    const name = this.#text('getCursorSpelling');
    return this.kind <= CursorKind.Field && name.includes('(') ? '' : name;
  }

  /**
   * Clang's Unified Symbol Resolution: a key that is the same for every declaration of one entity.
   */
  get usr(): string {
    return this.#text('getCursorUSR');
  }
  /**
   * A key for this one declaration. It differs from that of any other, even if neither has a name.
   */
  get identity(): string {
    return String(this.raw.a);
  }
  /** The name to ask the loader for. It is mangled in C++, and an `asm` label overrides it. */
  get symbol(): string {
    const symbol = this.#text('Cursor_getMangling');
    return process.platform === 'darwin' ? symbol.replace(/^_/, '') : symbol;
  }

  get location(): Location {
    return this.unit.locate(this.#call('getCursorLocation'));
  }
  /** As `location`, but a name that is a macro's argument is placed where it was written. */
  get writtenAt(): Location {
    return this.unit.locate(this.#call('getCursorLocation'), 'getFileLocation');
  }
  /** Where its source text starts and ends. */
  get extent(): { start: Location; end: Location } {
    const range = this.#call<ClangStruct>('getCursorExtent');
    const { clang } = this.unit;
    return {
      start: this.unit.locate(clang.call('getRangeStart', range)),
      end: this.unit.locate(clang.call('getRangeEnd', range), 'getFileLocation'),
    };
  }
  get inSystemHeader(): boolean {
    return this.unit.clang.call('Location_isInSystemHeader', this.#call('getCursorLocation')) !== 0;
  }
  /** Its text as written, macros unexpanded. */
  get source(): string {
    const { start, end } = this.extent;
    return this.unit.content(start.file).toString('utf8', start.offset, end.offset);
  }
  /** The file that an `#include` resolved to, or empty. */
  get includedFile(): string {
    return this.unit.pathOf(this.#call('getIncludedFile'));
  }
  /** The comment that describes it, without comment markers. */
  get doc(): string {
    const { start, end } = this.extent;
    if (!start.file || start.file !== end.file) return '';
    const comments = this.unit.comments(start.file);
    return this.kind === CursorKind.Parameter ? comments.beside(end.offset) : comments.about(start.offset, end.offset);
  }

  get children(): Cursor[] {
    return this.unit.clang.visit('visitChildren', this.raw).map((raw) => this.unit.cursor(raw));
  }
  /** The enclosing namespace, class or linkage block. At the top it is the unit's root. */
  get parent(): Cursor | undefined {
    return this.#cursor('getCursorSemanticParent');
  }
  get definition(): Cursor | undefined {
    return this.#cursor('getCursorDefinition');
  }
  get referenced(): Cursor | undefined {
    return this.#cursor('getCursorReferenced');
  }
  /** The entity's first declaration. */
  get canonical(): Cursor {
    return this.#cursor('getCanonicalCursor') ?? this;
  }
  /** The template that this was specialized or instantiated from. */
  get template(): Cursor | undefined {
    return this.#cursor('getSpecializedCursorTemplate');
  }
  /** A variable's initial value, or a parameter's default argument. */
  get initializer(): Cursor | undefined {
    return this.#cursor('Cursor_getVarDeclInitializer');
  }
  get parameters(): Cursor[] {
    return Array.from({ length: this.#call('Cursor_getNumArguments') }, (_, index) =>
      this.unit.cursor(this.unit.clang.call('Cursor_getArgument', this.raw, index)),
    );
  }
  /** The declarations that a using-declaration names. */
  get overloads(): Cursor[] {
    const set = this.#call<ClangStruct>('getCursorReferenced');
    const { clang } = this.unit;
    return Array.from({ length: clang.call('getNumOverloadedDecls', set) }, (_, index) =>
      this.unit.cursor(clang.call('getOverloadedDecl', set, index)),
    );
  }
  /** An expression without the parentheses and casts around it. */
  get innermost(): Cursor {
    return (TRANSPARENT.includes(this.kind) ? this.children.at(-1)?.innermost : undefined) ?? this;
  }

  get type(): Type {
    return this.#type('getCursorType');
  }
  get resultType(): Type {
    return this.#type('getCursorResultType');
  }
  /** What a typedef stands for, or an enumeration's integer type. */
  get underlyingType(): Type {
    return this.#type(this.kind === CursorKind.Enum ? 'getEnumDeclIntegerType' : 'getTypedefDeclUnderlyingType');
  }

  /** A field's offset in its own record. */
  get bitOffset(): number {
    return Number(this.#call('Cursor_getOffsetOfField'));
  }
  /** Undefined unless it is a bit-field. */
  get bitWidth(): number | undefined {
    const width = this.#call('getFieldDeclBitWidth');
    return width < 0 ? undefined : width;
  }

  get access(): (typeof ACCESS)[number] {
    return ACCESS[this.#call('getCXXAccessSpecifier')] ?? 'public';
  }
  get isDeprecated(): boolean {
    return this.#call('getCursorAvailability') === AVAILABILITY.deprecated;
  }
  /** Deleted, or marked unavailable. */
  get isDeleted(): boolean {
    return this.#call('getCursorAvailability') === AVAILABILITY.unavailable;
  }
  get hasExternalLinkage(): boolean {
    return this.#call('getCursorLinkage') === EXTERNAL_LINKAGE;
  }
  get isDefinition(): boolean {
    return this.#is('isCursorDefinition');
  }
  get isAnonymous(): boolean {
    return this.#is('Cursor_isAnonymous');
  }
  get isInline(): boolean {
    return this.#is('Cursor_isFunctionInlined');
  }
  get isInlineNamespace(): boolean {
    return this.#is('Cursor_isInlineNamespace');
  }
  get isStatic(): boolean {
    return this.#is('CXXMethod_isStatic');
  }
  get isConst(): boolean {
    return this.#is('CXXMethod_isConst');
  }
  get isVirtual(): boolean {
    return this.#is('CXXMethod_isVirtual');
  }
  get isPure(): boolean {
    return this.#is('CXXMethod_isPureVirtual');
  }
  get isDefaulted(): boolean {
    return this.#is('CXXMethod_isDefaulted');
  }
  get isCopyConstructor(): boolean {
    return this.#is('CXXConstructor_isCopyConstructor');
  }
  get isMoveConstructor(): boolean {
    return this.#is('CXXConstructor_isMoveConstructor');
  }
  get isDefaultConstructor(): boolean {
    return this.#is('CXXConstructor_isDefaultConstructor');
  }
  get isConvertingConstructor(): boolean {
    return this.#is('CXXConstructor_isConvertingConstructor');
  }
  get isScopedEnum(): boolean {
    return this.#is('EnumDecl_isScoped');
  }

  equals(other: Cursor): boolean {
    return this.unit.clang.call('equalCursors', this.raw, other.raw) !== 0;
  }

  enumValue(unsigned: boolean): bigint {
    return BigInt(this.#call(unsigned ? 'getEnumConstantDeclUnsignedValue' : 'getEnumConstantDeclValue'));
  }

  /**
   * The value of a constant expression, or of a variable's initializer. An integer is always a
   * bigint.
   */
  evaluate(): bigint | number | string | undefined {
    const literal = (this.initializer ?? this).innermost;
    if (literal.kind === CursorKind.StringLiteral) return decodeStringLiteral(literal.name);
    const { clang } = this.unit;
    const result = this.#call<bigint | null>('Cursor_Evaluate');
    if (!result) return undefined;
    try {
      const kind = clang.call('EvalResult_getKind', result);
      if (kind === EVALUATION.real) return clang.call('EvalResult_getAsDouble', result);
      if (kind !== EVALUATION.integer) return undefined;
      const unsigned = clang.call('EvalResult_isUnsignedInt', result) !== 0;
      return BigInt(clang.call(unsigned ? 'EvalResult_getAsUnsigned' : 'EvalResult_getAsLongLong', result));
    } finally {
      clang.call('EvalResult_dispose', result);
    }
  }

  #call<T = number>(name: ClangFunction): T {
    return this.unit.clang.call<T>(name, this.raw);
  }
  #is(name: ClangFunction): boolean {
    return this.#call(name) !== 0;
  }
  #text(name: ClangFunction): string {
    return this.unit.clang.text(name, this.raw);
  }
  #type(name: ClangFunction): Type {
    return this.unit.type(this.#call(name));
  }
  #cursor(name: ClangFunction): Cursor | undefined {
    return this.unit.validCursor(this.#call(name));
  }
}
