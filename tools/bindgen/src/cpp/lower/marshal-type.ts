import { type DeepPartial, Ownership, Storage, type Type } from '#client';
import { UnbindableError } from '../../errors/unbindable-error.js';
import { type CppType, type Prototype, spell, type TypeOf } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';
import { marshalAddress, marshalObject, owned } from './marshal-object.js';
import { byReference, type Marshaller, passThrough, withCodec } from './marshaller.js';
import {
  callbackArgumentUsage,
  classOf,
  countedText,
  goesToLibrary,
  nativeType,
  pointerTo,
  type Usage,
  unsupported,
  viewOf,
} from './native-type.js';

type Form = 'pointer' | 'reference';

/**
 * Chooses the marshaller for a type in a given usage, and adds the matching type to the contract.
 * Throws an `UnbindableError` if there is none.
 */
export function marshalType(builder: BindingBuilder, type: CppType, usage: Usage): Marshaller {
  const add = (kind: DeepPartial<Type>['kind']) => builder.types.add(kind);
  const part = (inner: CppType) => marshalType(builder, inner, usage);
  const { spelling } = type;
  switch (type.kind) {
    case 'class':
      return marshalObject(builder, type, usage, marshalType);
    case 'pointer':
      return type.target.kind === 'class'
        ? marshalAddress(builder, type, usage, marshalType)
        : marshalPointer(builder, type, usage);
    case 'reference':
      return type.target.kind === 'class'
        ? marshalAddress(builder, type, usage, marshalType)
        : marshalReference(builder, type, usage);
    case 'text':
      return withCodec(countedText(builder, type.unit, type.view ? usage : undefined), 'Text', spelling);
    case 'path':
      return withCodec(countedText(builder, 1), 'Path', spelling);
    case 'duration':
      return withCodec(part(type.count).type, type.sinceEpoch ? 'TimePoint' : 'Duration', spelling);
    case 'wrapper': {
      const { type: target, codec } = part(type.element);
      return withCodec(target, 'Wrapped', spelling, codec);
    }
    case 'sequence': {
      const { type: element, codec } = part(type.element);
      // A span of numbers points directly at the host's buffer, which is copied back after the
      // call.
      const writable =
        type.view &&
        !type.element.isConst &&
        usage.role === 'argument' &&
        codec === passThrough(0, type.element.spelling).codec;
      const value = { element, storage: Storage.COUNTED, writable, ...(type.view && viewOf(usage)) };
      return withCodec(add({ $case: 'sequence', value }), type.view ? 'Span' : 'Sequence', spelling, codec);
    }
    case 'array': {
      const { type: element, codec } = part(type.element);
      const length = { source: { $case: 'constant', value: type.count } } as const;
      const index = add({ $case: 'sequence', value: { element, storage: Storage.COUNTED, length } });
      return withCodec(index, 'Array', spelling, codec, type.count);
    }
    case 'map': {
      const [key, value] = [part(type.key), part(type.value)];
      const index = add({ $case: 'map', value: { key: key.type, value: value.type } });
      return withCodec(index, 'Map', spelling, key.codec, value.codec);
    }
    case 'optional': {
      const element = part(type.element);
      return withCodec(
        add({ $case: 'optional', value: { value: element.type } }),
        type.boxed ? 'Boxed' : 'Optional',
        spelling,
        element.codec,
      );
    }
    case 'tuple': {
      const parts = type.elements.map(part);
      const index = add({ $case: 'tuple', value: { elements: parts.map((each) => each.type) } });
      return withCodec(
        index,
        spelling.startsWith('std::complex<') ? 'Complex' : 'Tuple',
        spelling,
        ...parts.map(({ codec }) => codec),
      );
    }
    case 'variant': {
      const parts = type.elements.map((inner) => marshalType(builder, inner, { ...usage, exact: true }));
      const index = add({ $case: 'choice', value: { alternatives: parts.map((each) => each.type) } });
      return withCodec(index, 'Variant', spelling, ...parts.map(({ codec }) => codec));
    }
    case 'unique': {
      const transfersOwnership = goesToLibrary(usage) ? !type.isConst : usage.temporary;
      const { index: target, source, type: bound } = classOf(builder, type.target);
      const given = { ...owned(builder, source, usage), ...(goesToLibrary(usage) && { free: bound.release }) };
      const index = pointerTo(builder, target, type.target, transfersOwnership ? given : usage, false);
      return withCodec(index, transfersOwnership ? 'Unique' : 'Lent', spelling);
    }
    case 'shared': {
      const holding = { role: usage.role, ownership: Ownership.SHARED };
      const index = pointerTo(builder, classOf(builder, type.target).index, type.target, holding, false);
      return withCodec(index, 'Shared', type.template, spell(type.target));
    }
    case 'function': {
      if (goesToLibrary(usage)) return marshalFunction(builder, type);
      const holding = { role: usage.role, ownership: Ownership.OWNED, party: usage.party };
      return withCodec(pointerTo(builder, classOf(builder, type).index, type, holding, false), 'Callable', spelling);
    }
    default:
      return passThrough(nativeType(builder, type, usage), spelling);
  }
}

/** The marshallers for the parameters and the result of a callback or a virtual method. */
export function marshalPrototype(builder: BindingBuilder, { parameters, result }: Prototype, copies = false) {
  const lent: Usage = { role: 'callbackArgument', ownership: Ownership.LENT, copies };
  return {
    parameters: parameters.map((type) =>
      marshalType(builder, type, callbackArgumentUsage(type, { ...lent, temporary: isOwner(type) })),
    ),
    result: marshalType(builder, result, { role: 'callbackResult' }),
  };
}

function isOwner(type: CppType): boolean {
  return type.kind === 'unique' || (type.kind === 'reference' && type.rvalue && type.target.kind === 'unique');
}

/** The marshaller for a `std::function` that the client supplies. */
function marshalFunction(builder: BindingBuilder, type: TypeOf<'function'>): Marshaller {
  // A callback with no result may feed a subscription, whose items outlive the call, so its
  // arguments are copied.
  const { parameters, result } = marshalPrototype(builder, type, type.result.kind === 'void');
  const value = { parameters: parameters.map((each) => ({ type: each.type })), result: result.type, nullable: true };
  const codecs = [result, ...parameters].map(({ codec }) => codec);
  return withCodec(builder.types.add({ $case: 'function', value }), 'Function', type.spelling, ...codecs);
}

/** Whether the host can make a pointer to this type with no conversion. */
function isAddressable(type: CppType): boolean {
  if (type.kind === 'array') return type.builtIn;
  return ['void', 'number', 'enum', 'pointer', 'signature', 'unsupported'].includes(type.kind);
}

/** The marshaller for a pointer to anything but an object. */
function marshalPointer(builder: BindingBuilder, type: TypeOf<'pointer'>, usage: Usage): Marshaller {
  const { target } = type;
  if (isAddressable(target)) return passThrough(nativeType(builder, type, usage), type.spelling);
  if (target.kind === 'stream') return marshalStream(builder, target, usage, 'pointer');
  const isWritten =
    !target.isConst && target.kind !== 'function' && (usage.role === 'argument' || usage.role === 'callbackArgument');
  if (isWritten) return marshalCell(builder, target, usage, 'pointer');
  if (usage.role === 'callbackResult') throw unsupported(type);
  const value = marshalType(builder, target, { ...usage, temporary: false });
  return withCodec(builder.types.add({ $case: 'optional', value: { value: value.type } }), 'Pointed', value.codec);
}

/** The marshaller for a reference to anything but an object. */
function marshalReference(builder: BindingBuilder, type: TypeOf<'reference'>, usage: Usage): Marshaller {
  const { target, rvalue } = type;
  const isReadOnly = target.isConst || rvalue;
  const asNative = () => byReference(nativeType(builder, type, usage), spell(target));
  const isBuiltInArray = target.kind === 'array' && target.builtIn;
  if (target.kind === 'signature' || (isBuiltInArray && usage.role !== 'result')) return asNative();
  if (target.kind === 'stream') return marshalStream(builder, target, usage, 'reference');
  if (usage.role === 'result' || (usage.role === 'callbackArgument' && (isReadOnly || target.kind === 'function'))) {
    return marshalType(builder, target, { ...usage, temporary: rvalue });
  }
  if (usage.role === 'callbackResult' && !target.isConst) throw unsupported(type);
  if (!isReadOnly && target.kind !== 'function') {
    return isAddressable(target) ? asNative() : marshalCell(builder, target, usage, 'reference');
  }
  const value = marshalType(builder, target, usage);
  if (usage.role === 'callbackResult') return withCodec(value.type, 'Lasting', value.codec);
  const isHeld = rvalue || target.kind === 'unique' || (isAddressable(target) && !usage.lifetime);
  if (isHeld) return value;
  return withCodec(value.type, isReadOnly ? 'Constant' : 'Mutable', value.codec);
}

/**
 * The marshaller for a standard stream. An input stream is bound as text, and an output stream as a
 * cell of text.
 */
function marshalStream(builder: BindingBuilder, { input }: TypeOf<'stream'>, usage: Usage, form: Form): Marshaller {
  // A stream that the library keeps is only possible as a constructor's input. No other argument
  // outlives its call, and nobody would see later output.
  if (usage.role !== 'argument' || (usage.ownership === Ownership.KEPT && !(usage.lifetime && input))) {
    throw new UnbindableError('a stream can only be an argument that is used during the call');
  }
  const text = countedText(builder, 1);
  if (!input) {
    return cellOf(builder, withCodec(text, 'OutputStream', 'std::ostringstream'), 'std::ostringstream', form);
  }
  const stream = withCodec(text, 'InputStream', 'std::istringstream');
  return form === 'reference' ? stream : { ...stream, decode: (wire) => `&${stream.decode(wire)}` };
}

/** The marshaller for a value that the callee may change, which is copied in and then back out. */
function marshalCell(builder: BindingBuilder, target: CppType, usage: Usage, form: Form): Marshaller {
  // One codec handles both directions. So it is chosen as for a result: it has no conversions, and
  // it transfers what it holds.
  const value = marshalType(builder, target, { ...usage.given, role: 'result', temporary: true, exchanged: true });
  return cellOf(builder, value, target.spelling, form);
}

function cellOf(builder: BindingBuilder, value: Marshaller, spelling: string, form: Form): Marshaller {
  const cell = withCodec(
    builder.types.add({ $case: 'cell', value: { target: value.type, nullable: form === 'pointer' } }),
    'Cell',
    spelling,
    value.codec,
  );
  return { ...cell, decode: (wire) => `${cell.decode(wire)}.${form}()` };
}
