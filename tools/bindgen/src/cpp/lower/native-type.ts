import { type DeepPartial, type Lifetime, Ownership, type Party, Primitive, Storage } from '#client';
import { UnbindableError } from '../../errors/unbindable-error.js';
import { type CppClass, type CppType, type Prototype, spell } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';
import type { BoundClass } from './class-table.js';

/**
 * How a value is used: which way it goes, and who owns what its raw pointers and references point
 * to.
 */
export interface Usage {
  /** Where the value appears. A `field` is stored in memory that the host reads in place. */
  readonly role: 'argument' | 'result' | 'callbackResult' | 'callbackArgument' | 'field';
  readonly ownership?: Ownership;
  /** The member that frees the object, as in `PointerType.free`. */
  readonly free?: number;
  /** The object that the value is borrowed from or kept by. */
  readonly party?: DeepPartial<Party>;
  /** How long the host keeps text that the library points to and does not copy. */
  readonly lifetime?: DeepPartial<Lifetime>;
  /** The library's value is a temporary, so what it holds can be moved to the client. */
  readonly temporary?: boolean;
  /** The class of `party`, when that is what a result is borrowed from. */
  readonly source?: CppClass;
  /** For an output parameter: the ownership of the objects that the library returns through it. */
  readonly given?: Omit<Usage, 'role'>;
  /** A callback's argument must outlive the callback, so an object is copied if it can be. */
  readonly copies?: boolean;
  /** The argument accepts no implicit conversions. */
  readonly exact?: boolean;
  /** The argument must be a handle, and not a converted value or an object literal. */
  readonly handlesOnly?: boolean;
  /** The value is in a cell, so it goes to the library and comes back. */
  readonly exchanged?: boolean;
  /** The classes of the object literals that enclose this field. It stops endless recursion. */
  readonly within?: readonly CppClass[];
}

/** Whether the client supplies the value and the library receives it. */
export function goesToLibrary({ role }: Usage): boolean {
  return role === 'argument' || role === 'callbackResult';
}

/** The bound class for a class type. Throws an `UnbindableError` if the shim cannot name it. */
export function classOf(builder: BindingBuilder, type: CppType): BoundClass {
  const bound = builder.classes.all.get(type.spelling);
  if (!bound) throw new UnbindableError('it uses a class that is private or has no name');
  return bound;
}

/** Whether a type is a class that the host can read and write as a C struct. */
export function isPlain(builder: BindingBuilder, type: CppType): boolean {
  return type.kind === 'class' && builder.classes.isPlain(classOf(builder, type).source);
}

/** The contract's type for text that is passed as a pointer and a length. `asView` is set for a view. */
export function countedText(builder: BindingBuilder, unitSize: number, asView?: Usage): number {
  const value = { unitSize, storage: Storage.COUNTED, ...(asView && viewOf(asView)) };
  return builder.types.add({ $case: 'text', value });
}

/** What the contract says of a `string_view` or a `span`, which points into the host's own copy. */
export function viewOf(usage: Usage): { view: boolean; lifetime: Usage['lifetime'] } {
  return { view: goesToLibrary(usage), lifetime: usage.lifetime };
}

/** Makes the error for a type that cannot be bound. */
export function unsupported(type: CppType): UnbindableError {
  const spelling = spell(type)
    .replaceAll('outrigger::Type', '')
    .replace(/^__va_list\w*/, 'va_list');
  return new UnbindableError(
    /\((unnamed|anonymous)/.test(spelling) ? 'its type has no name' : `${spelling} is not supported`,
  );
}

/**
 * The contract's type for a C++ type that needs no conversion, because C has the same type. A
 * reference counts as a pointer.
 */
export function nativeType(builder: BindingBuilder, type: CppType, usage: Usage): number {
  const { types } = builder;
  switch (type.kind) {
    case 'void':
      return 0;
    case 'number':
      return types.primitive(type.primitive);
    case 'enum':
      return builder.classes.enums.get(type.spelling) ?? throwUnsupported(type);
    case 'class':
      return isPlain(builder, type) ? classOf(builder, type).index : throwUnsupported(type);
    case 'pointer':
      return nativePointer(builder, type.target, usage);
    case 'reference': {
      const { target } = type;
      if (target.kind === 'class') {
        return pointerTo(builder, classOf(builder, target).index, target, usage, true);
      }
      if (target.kind === 'signature') return functionType(builder, target, false);
      const value = nativeType(
        builder,
        target,
        usage.role === 'argument' ? { ...usage.given, role: 'field' } : { role: usage.role },
      );
      if (target.isConst || target.kind === 'array') {
        return pointerTo(builder, value, target, usage, true);
      }
      return types.add({ $case: 'cell', value: { target: value } });
    }
    case 'array': {
      if (!type.builtIn) return throwUnsupported(type);
      const length = { source: { $case: 'constant', value: type.count } } as const;
      const { element } = type;
      if (element.kind === 'number' && element.unit) {
        return types.add({ $case: 'text', value: { unitSize: element.unit, storage: Storage.INLINE, length } });
      }
      const value = { element: nativeType(builder, element, { role: 'field' }), storage: Storage.INLINE, length };
      return types.add({ $case: 'sequence', value });
    }
    default:
      return throwUnsupported(type);
  }
}

/**
 * The contract's type for a pointer to the type at `index`, with the ownership that `usage` gives.
 */
export function pointerTo(
  builder: BindingBuilder,
  index: number,
  target: CppType,
  usage: Usage,
  nonNull: boolean,
): number {
  const { ownership = Ownership.UNSPECIFIED, party, free } = usage;
  const value = { target: index, constant: target.isConst, nonNull, ownership, party, free };
  return builder.types.add({ $case: 'pointer', value });
}

/** The contract's type for a raw pointer, which may be text, a function or a handle. */
function nativePointer(builder: BindingBuilder, target: CppType, usage: Usage): number {
  const { types } = builder;
  if (target.kind === 'number' && target.unit && (target.isConst || usage.role === 'result')) {
    const value = { unitSize: target.unit, storage: Storage.POINTER, lifetime: usage.lifetime };
    return types.add({ $case: 'text', value });
  }
  if (target.kind === 'class') {
    return pointerTo(builder, classOf(builder, target).index, target, usage, false);
  }
  if (target.kind === 'signature' && usage.role !== 'field') {
    return functionType(builder, target, true);
  }
  if (target.kind === 'pointer' && !target.isConst && usage.role === 'argument') {
    return pointerTo(
      builder,
      nativePointer(builder, target.target, { ...usage.given, role: 'field' }),
      target,
      { role: usage.role },
      false,
    );
  }
  // A field that points to a type that cannot be bound is kept, as a pointer to void.
  const described = () =>
    target.kind === 'signature' ? functionType(builder, target, true) : nativeType(builder, target, { role: 'field' });
  const index = usage.role === 'field' ? builder.attempt(undefined, described) : described();
  if (index !== undefined && target.kind === 'signature') return index;
  const bytes = target.kind === 'number' && target.unit === 1 ? types.primitive(Primitive.UINT8) : undefined;
  return pointerTo(builder, bytes ?? index ?? 0, target, usage, false);
}

function functionType(builder: BindingBuilder, { parameters, result }: Prototype, nullable: boolean): number {
  const offer: Usage = { role: 'callbackArgument', ownership: Ownership.LENT };
  const value = {
    parameters: parameters.map((type) => ({ type: nativeType(builder, type, callbackArgumentUsage(type, offer)) })),
    result: nativeType(builder, result, { role: 'callbackResult' }),
    nullable,
  };
  return builder.types.add({ $case: 'function', value });
}

/**
 * The usage of a callback's argument. A `void*` is not lent for the call only, because it is user
 * data that the caller gave to the library.
 */
export function callbackArgumentUsage(type: CppType, usage: Usage): Usage {
  return type.kind === 'pointer' && type.target.kind === 'void' ? { role: 'callbackArgument' } : usage;
}

function throwUnsupported(type: CppType): never {
  throw unsupported(type);
}
