import { type Field, Ownership, Parameter, Primitive, Signature, Storage } from '#client';
import type { Cursor, Type } from '../clang/cursor.js';
import { CursorKind, TypeKind } from '../clang/kinds.js';
import type { Attributes } from '../contract/attributes.js';
import { NativeTypeTable } from '../contract/native-type-table.js';
import { UnbindableError } from '../errors/unbindable-error.js';
import type { NativeSource } from '../headers/native-source.js';
import type { Target } from '../target/target.js';
import { AnnotationReader } from './annotation-reader.js';
import { conventionOf } from './calling-convention.js';
import { NamedTypes } from './named-types.js';
import type { Position } from './position.js';
import { isPointerSized, primitiveOf } from './primitives.js';
import { namesSeveral, WindowsTypes } from './windows-types.js';

const ARRAYS = [TypeKind.ConstantArray, TypeKind.IncompleteArray, TypeKind.VariableArray];
const POINTERS = [TypeKind.Pointer, TypeKind.LValueReference];
const FUNCTIONS = [TypeKind.FunctionProto, TypeKind.FunctionNoProto];

/**
 * Maps each C type to a type of the contract. It applies no hints, and makes no guesses about
 * lengths.
 */
export class TypeMapper {
  readonly types: NativeTypeTable;
  readonly named: NamedTypes;
  readonly windows: WindowsTypes;
  readonly sal: AnnotationReader;
  /** The parameters that point to characters. See `Draft.textBuffers`. */
  readonly textBuffers = new Set<Parameter>();
  readonly attributes: Attributes = { functions: new Map(), fields: new Map() };
  readonly #isHandle: (typedef: string) => boolean;
  readonly #source: NativeSource;

  /** `isHandle` picks the typedefs of `void` and of `void *` that are to be types of their own. */
  constructor(typedefs: readonly Cursor[], isHandle: (typedef: string) => boolean, source: NativeSource) {
    this.types = new NativeTypeTable(source.target);
    this.windows = new WindowsTypes(source);
    this.sal = new AnnotationReader(source, this.windows);
    this.named = new NamedTypes(this.types, typedefs, this);
    this.#isHandle = isHandle;
    this.#source = source;
  }

  /** Reads the annotations and the attributes of one struct's fields. The two lists match. */
  annotateFields(fields: readonly Field[], declarations: readonly (Cursor | undefined)[]): void {
    this.sal.read(fields, declarations);
    for (const [index, field] of fields.entries()) {
      const declaration = declarations[index];
      const isArray = ['pointer', 'text', 'sequence'].includes(this.types.at(field.type).$case);
      const counter = isArray && declaration && this.#source.attributes.counterOf(declaration);
      if (counter) this.attributes.fields.set(field, counter);
    }
  }

  /**
   * Returns the contract's index for a type. `declaration` is the parameter, field or typedef that
   * has the type, from which a function pointer gets its parameters' names.
   */
  map(type: Type, position: Position, declaration?: Cursor): number {
    const { kind } = type.canonical;
    this.named.recordUse(type);
    if (POINTERS.includes(kind)) {
      if (this.windows.isBstr(type)) {
        return this.types.add({ $case: 'text', value: { unitSize: 2, storage: Storage.POINTER, bstr: true } });
      }
      if (type.pointee.isConst && this.windows.isGuid(type.pointee) && !namesSeveral(declaration?.name ?? '')) {
        return this.types.add({ $case: 'optional', value: { value: this.target(type.pointee, declaration) } });
      }
      const handle = type.pointee.canonical.kind === TypeKind.Void ? this.#handleOf(type) : undefined;
      if (handle !== undefined) {
        return this.types.add({ $case: 'pointer', value: { target: handle } });
      }
      return this.#pointer(type.pointee, position, declarerOf(type) ?? declaration, type);
    }
    const decays = position === 'argument' || position === 'callbackArgument';
    if (FUNCTIONS.includes(kind)) return this.#pointer(type, position, declaration);
    if (ARRAYS.includes(kind) && decays) {
      return this.#pointer(type.element, position, declaration, type);
    }
    if (ARRAYS.includes(kind)) return this.array(type, type.count ?? 0, declaration);
    if (kind === TypeKind.Atomic) return this.map(type.element, position, declaration);
    if (kind === TypeKind.Enum) return this.named.enumeration(type);
    if (kind === TypeKind.Complex) return this.named.complex(type);
    if (this.windows.isGuid(type)) return this.types.primitive(Primitive.GUID);
    if (kind === TypeKind.Record) {
      return this.named.value(type, position !== 'stored' && position !== 'buffer');
    }
    const primitive = primitiveOf(type);
    if (primitive === undefined) {
      throw new UnbindableError(`the type ${type.spelling} is not supported`);
    }
    return isPointerSized(type) ? this.types.sizeType(primitive) : this.types.primitive(primitive);
  }

  /**
   * Maps an array that is stored inside a struct or a variable. Text with no `count` ends at its
   * zero.
   */
  array(type: Type, count: number | undefined, declaration?: Cursor): number {
    const source =
      count === undefined
        ? ({ $case: 'terminated', value: true } as const)
        : ({ $case: 'constant', value: count } as const);
    const shape = { storage: Storage.INLINE, length: { source } };
    const unitSize = this.windows.unitSizeOf(type.element);
    if (unitSize) return this.types.add({ $case: 'text', value: { ...shape, unitSize } });
    return this.types.add({
      $case: 'sequence',
      value: { ...shape, element: this.map(type.element, 'stored', declaration) },
    });
  }

  /**
   * Maps a function's signature. `position` is `'argument'` if the client calls the function, and
   * `'callbackArgument'` if the library does.
   */
  signature(type: Type, declared: readonly Cursor[], position: 'argument' | 'callbackArgument'): Signature {
    const convention = conventionOf(type, this.types.target);
    const listed = type.desugared.parameters;
    const declarations = declared.length === listed.length ? declared : [];
    const parameters = listed.map((written, index) => {
      const declaration = declarations[index];
      const own = declaration?.type ?? written;
      if (position === 'argument' && isVaList(own)) {
        throw new UnbindableError('it takes a va_list, which only C code can make');
      }
      const parameter = Parameter.fromPartial({
        // System headers write `__size` only to stay clear of the user's macros.
        name: declaration?.name.replace(/^__(?=[a-zA-Z])/, ''),
        type: isVaList(own) ? this.types.add({ $case: 'pointer', value: {} }) : this.map(own, position, declaration),
        doc: declaration?.doc,
      });
      if (this.#pointsToCharacters(own)) this.textBuffers.add(parameter);
      return parameter;
    });
    this.sal.read(parameters, declarations);
    const variadic = type.isVariadic && { open: true, fixedParameters: parameters.length };
    return {
      ...Signature.fromPartial({ result: this.map(type.desugared.result, 'result'), ...variadic }),
      parameters,
      convention,
    };
  }

  /** Maps a pointer to `target`. `written` is the pointer's own type, or an array that decays to it. */
  #pointer(target: Type, position: Position, declaration: Cursor | undefined, written?: Type): number {
    const { types } = this;
    const array = written && ARRAYS.includes(written.canonical.kind) ? written : undefined;
    const constant = (array ?? target).isConst || target.isConst;
    const { kind } = target.canonical;
    if (FUNCTIONS.includes(kind)) {
      return this.#function(target, position, declarerOf(target) ?? declaration);
    }
    const unitSize = this.windows.unitSizeOf(target, written);
    if (unitSize && (constant || position === 'result' || position === 'stored')) {
      return types.add({ $case: 'text', value: { unitSize, storage: Storage.POINTER } });
    }
    const index = unitSize === 1 ? types.primitive(Primitive.UINT8) : this.target(target, declaration);
    const described = types.at(index);
    const count = array?.count ?? 0;
    const length = count > 1 ? { source: { $case: 'constant', value: count } as const } : undefined;
    if (position !== 'callbackArgument') {
      return types.add({ $case: 'pointer', value: { target: index, constant, length } });
    }

    const isNumber = index !== 0 && (described.$case === 'primitive' || described.$case === 'enumeration');
    const isByte = target.size === 1 && kind !== TypeKind.Bool;
    // A callback's `LPWSTR` points to text, of which a `ref` would hold only the first unit.
    const isWideText = unitSize !== undefined && types.target.system === 'win32';
    if (isNumber && !isByte && !isWideText && !constant && !array) {
      return types.add({ $case: 'cell', value: { target: index } });
    }
    // User data and opaque objects outlive the callback, and it may well want to keep them.
    const outlivesCall = index === 0 ? !constant : described.$case === 'classType' && !described.value.layout;
    const ownership = outlivesCall ? Ownership.UNSPECIFIED : Ownership.LENT;
    return types.add({ $case: 'pointer', value: { target: index, constant, length, ownership } });
  }

  /**
   * Maps what a pointer points to. A type that cannot be bound counts as void, so that the pointer
   * is still usable.
   */
  target(target: Type, declaration: Cursor | undefined): number {
    this.named.recordUse(target);
    const { kind } = target.canonical;
    if (this.windows.isGuid(target)) return this.types.primitive(Primitive.GUID);
    if (kind === TypeKind.Record) return this.named.record(target);
    if (kind === TypeKind.Void) return this.#handleOf(target) ?? 0;
    if (ARRAYS.includes(kind) && target.count === undefined) {
      return this.target(target.element, declaration);
    }
    return UnbindableError.or(0, () => this.map(target, 'stored', declaration));
  }

  #function(type: Type, position: Position, declaration: Cursor | undefined): number {
    // If the function returns a function pointer, libclang lists that one's parameters first.
    const all = declaration ? parametersIn(declaration, this.types.target) : [];
    const declared = all.slice(Math.max(0, all.length - type.desugared.parameters.length));
    // A function pointer that comes from the library is called by the client.
    const use = position === 'result' || position === 'callbackArgument' ? 'argument' : 'callbackArgument';
    const value = UnbindableError.or(undefined, () => this.signature(type, declared, use));
    if (!value) return this.types.add({ $case: 'pointer', value: {} });
    const index = this.types.add({ $case: 'function', value: { ...value, nullable: true } });
    this.sal.noteCallback(index, use === 'callbackArgument' ? value.parameters : []);
    return index;
  }

  #pointsToCharacters(type: Type): boolean {
    const { kind } = type.canonical;
    if (kind !== TypeKind.Pointer && !ARRAYS.includes(kind)) return false;
    return this.windows.unitSizeOf(kind === TypeKind.Pointer ? type.pointee : type.element, type) !== undefined;
  }

  /** The opaque type for a `void` typedef that the `handles` hint names, if this is one. */
  #handleOf(type: Type): number | undefined {
    const typedef = type.typedefs.findLast(({ name }) => this.#isHandle(name));
    return typedef && this.named.opaque(typedef);
  }
}

/** The innermost typedef of a type, which is the one that spells the type out. */
function declarerOf(type: Type): Cursor | undefined {
  return type.typedefs.at(-1);
}

/**
 * The parameters that a declaration lists. libclang drops a typedef of a function that has a calling
 * convention from the types that use it, so that typedef is found through the declaration's text.
 */
function parametersIn({ children }: Cursor, target: Target): Cursor[] {
  const own = children.filter(({ kind }) => kind === CursorKind.Parameter);
  if (own.length > 0 || target.system !== 'win32') return own;
  const named = children.find(({ kind }) => kind === CursorKind.TypeReference)?.referenced;
  return named?.kind === CursorKind.Typedef ? parametersIn(named, target) : [];
}

function isVaList(type: Type): boolean {
  const isDecayed = /^struct __va_list_tag ?(\*|\[1\])$/.test(type.canonical.spelling);
  // The Windows SDK makes it a plain `char *`, so only its name tells it.
  return isDecayed || type.typedefs.some(({ name }) => name === '__builtin_va_list' || name === 'va_list');
}
