import { type DeepPartial, type Lifetime, Ownership, type Party, Primitive, Storage } from '#client';
import { Unbindable } from '../../c/unbindable.js';
import { type CppClass, type CppType, type Prototype, spell } from '../model.js';
import type { BoundClass } from './class-table.js';
import type { Output } from './output.js';

/** Which way a value goes, and what becomes of the raw pointers and references in it. */
export interface Use {
  /** An `answer` is what a callback returns, and an `offer` what it is given. */
  readonly role: 'argument' | 'result' | 'answer' | 'offer' | 'field';
  readonly ownership?: Ownership;
  /** As `PointerType.free`. */
  readonly free?: number;
  readonly party?: DeepPartial<Party>;
  /** For text that is pointed to rather than copied. */
  readonly lifetime?: DeepPartial<Lifetime>;
  /** Outbound, it is a temporary, so what it holds can be handed over. */
  readonly temporary?: boolean;
  /** The class of `party`, when that is what a result is borrowed from. */
  readonly source?: CppClass;
  /** For an argument: what becomes of the objects that the library gives through it. */
  readonly given?: Omit<Use, 'role'>;
  /** An offer outlasts the callback, so an object is copied if it can be. */
  readonly copies?: boolean;
  /** An argument takes no conversions. */
  readonly exact?: boolean;
  /** Only a handle stands for an object: neither a conversion nor a literal. */
  readonly bare?: boolean;
  /** It is in a cell, so it crosses both ways. */
  readonly exchanged?: boolean;
  /** The classes whose literals it is a field of. */
  readonly within?: readonly CppClass[];
}

export function isInbound({ role }: Use): boolean {
  return role === 'argument' || role === 'answer';
}

export function classOf(output: Output, type: CppType): BoundClass {
  const bound = output.classes.all.get(type.spelling);
  if (!bound) throw new Unbindable('it uses a class that is private or has no name');
  return bound;
}

export function isPlain(output: Output, type: CppType): boolean {
  return type.kind === 'class' && output.classes.isPlain(classOf(output, type).source);
}

export function countedText(output: Output, unitSize: number, lifetime?: Use['lifetime']): number {
  return output.types.add({ $case: 'text', value: { unitSize, storage: Storage.COUNTED, lifetime } });
}

export function unsupported(type: CppType): Unbindable {
  const spelling = spell(type)
    .replaceAll('outrigger::Type', '')
    .replace(/^__va_list\w*/, 'va_list');
  return new Unbindable(
    /\((unnamed|anonymous)/.test(spelling) ? 'its type has no name' : `${spelling} is not supported`,
  );
}

/** The contract's type for one that crosses as it is: C has the same, or has a pointer for its reference. */
export function nativeType(output: Output, type: CppType, use: Use): number {
  const { types } = output;
  switch (type.kind) {
    case 'void':
      return 0;
    case 'number':
      return types.primitive(type.primitive);
    case 'enum':
      return output.classes.enums.get(type.spelling) ?? raise(type);
    case 'class':
      return isPlain(output, type) ? classOf(output, type).index : raise(type);
    case 'pointer':
      return nativePointer(output, type.target, use);
    case 'reference': {
      const { target } = type;
      if (target.kind === 'class') return pointerTo(output, classOf(output, target).index, target, use, true);
      if (target.kind === 'signature') return functionType(output, target, false);
      const value = nativeType(
        output,
        target,
        use.role === 'argument' ? { ...use.given, role: 'field' } : { role: use.role },
      );
      if (target.isConst || target.kind === 'array') return pointerTo(output, value, target, use, true);
      return types.add({ $case: 'cell', value: { target: value } });
    }
    case 'array': {
      if (!type.builtIn) return raise(type);
      const length = { source: { $case: 'constant', value: type.count } } as const;
      const { element } = type;
      if (element.kind === 'number' && element.unit) {
        return types.add({ $case: 'text', value: { unitSize: element.unit, storage: Storage.INLINE, length } });
      }
      const value = { element: nativeType(output, element, { role: 'field' }), storage: Storage.INLINE, length };
      return types.add({ $case: 'sequence', value });
    }
    default:
      return raise(type);
  }
}

export function pointerTo(output: Output, index: number, target: CppType, use: Use, nonNull: boolean): number {
  const { ownership = Ownership.UNSPECIFIED, party, free } = use;
  const value = { target: index, constant: target.isConst, nonNull, ownership, party, free };
  return output.types.add({ $case: 'pointer', value });
}

function nativePointer(output: Output, target: CppType, use: Use): number {
  const { types } = output;
  if (target.kind === 'number' && target.unit && (target.isConst || use.role === 'result')) {
    const value = { unitSize: target.unit, storage: Storage.POINTER, lifetime: use.lifetime };
    return types.add({ $case: 'text', value });
  }
  if (target.kind === 'class') return pointerTo(output, classOf(output, target).index, target, use, false);
  if (target.kind === 'signature' && use.role !== 'field') return functionType(output, target, true);
  if (target.kind === 'pointer' && !target.isConst && use.role === 'argument') {
    return pointerTo(
      output,
      nativePointer(output, target.target, { ...use.given, role: 'field' }),
      target,
      { role: use.role },
      false,
    );
  }
  // In a field, a pointer to what cannot be described is still a pointer.
  const described = () =>
    target.kind === 'signature' ? functionType(output, target, true) : nativeType(output, target, { role: 'field' });
  const index = use.role === 'field' ? output.attempt(undefined, described) : described();
  if (index !== undefined && target.kind === 'signature') return index;
  const bytes = target.kind === 'number' && target.unit === 1 ? types.primitive(Primitive.UINT8) : undefined;
  return pointerTo(output, bytes ?? index ?? 0, target, use, false);
}

function functionType(output: Output, { parameters, result }: Prototype, nullable: boolean): number {
  const offer: Use = { role: 'offer', ownership: Ownership.LENT };
  const value = {
    parameters: parameters.map((type) => ({ type: nativeType(output, type, offerOf(type, offer)) })),
    result: nativeType(output, result, { role: 'answer' }),
    nullable,
  };
  return output.types.add({ $case: 'function', value });
}

/** A `void*` is what the caller gave the library to give back, and so outlasts the callback. */
export function offerOf(type: CppType, use: Use): Use {
  return type.kind === 'pointer' && type.target.kind === 'void' ? { role: 'offer' } : use;
}

function raise(type: CppType): never {
  throw unsupported(type);
}
