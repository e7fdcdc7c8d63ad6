import { type DeepPartial, Ownership, Storage, type Type } from '#client';
import { Unbindable } from '../../c/unbindable.js';
import { type CppType, type Prototype, spell, type TypeOf } from '../model.js';
import { crossAddress, crossObject, owned } from './cross-object.js';
import { type Crossing, coded, referenced, same } from './crossing.js';
import {
  classOf,
  countedText,
  isInbound,
  nativeType,
  offerOf,
  pointerTo,
  type Use,
  unsupported,
} from './native-type.js';
import type { Output } from './output.js';

type Form = 'pointer' | 'reference';

/** Chooses how a type crosses the shim. It is `Unbindable` if it cannot. */
export function cross(output: Output, type: CppType, use: Use): Crossing {
  const add = (kind: DeepPartial<Type>['kind']) => output.types.add(kind);
  const part = (inner: CppType) => cross(output, inner, use);
  const { spelling } = type;
  switch (type.kind) {
    case 'class':
      return crossObject(output, type, use, cross);
    case 'pointer':
      return type.target.kind === 'class' ? crossAddress(output, type, use, cross) : crossPointer(output, type, use);
    case 'reference':
      return type.target.kind === 'class' ? crossAddress(output, type, use, cross) : crossReference(output, type, use);
    case 'text':
      return coded(countedText(output, type.unit, type.view ? use.lifetime : undefined), 'Text', spelling);
    case 'path':
      return coded(countedText(output, 1), 'Path', spelling);
    case 'duration':
      return coded(part(type.count).type, type.sinceEpoch ? 'TimePoint' : 'Duration', spelling);
    case 'wrapper': {
      const { type: target, codec } = part(type.element);
      return coded(target, 'Wrapped', spelling, codec);
    }
    case 'sequence': {
      const { type: element, codec } = part(type.element);
      // A span of numbers looks straight at the host's memory, which is then copied back.
      const writable =
        type.view && !type.element.isConst && use.role === 'argument' && codec === same(0, type.element.spelling).codec;
      const value = { element, storage: Storage.COUNTED, writable, lifetime: type.view ? use.lifetime : undefined };
      return coded(add({ $case: 'sequence', value }), type.view ? 'Span' : 'Sequence', spelling, codec);
    }
    case 'array': {
      const { type: element, codec } = part(type.element);
      const length = { source: { $case: 'constant', value: type.count } } as const;
      const index = add({ $case: 'sequence', value: { element, storage: Storage.COUNTED, length } });
      return coded(index, 'Array', spelling, codec, type.count);
    }
    case 'map': {
      const [key, value] = [part(type.key), part(type.value)];
      const index = add({ $case: 'map', value: { key: key.type, value: value.type } });
      return coded(index, 'Map', spelling, key.codec, value.codec);
    }
    case 'optional': {
      const element = part(type.element);
      return coded(
        add({ $case: 'optional', value: { value: element.type } }),
        type.boxed ? 'Boxed' : 'Optional',
        spelling,
        element.codec,
      );
    }
    case 'tuple': {
      const parts = type.elements.map(part);
      const index = add({ $case: 'tuple', value: { elements: parts.map((each) => each.type) } });
      return coded(
        index,
        spelling.startsWith('std::complex<') ? 'Complex' : 'Tuple',
        spelling,
        ...parts.map(({ codec }) => codec),
      );
    }
    case 'variant': {
      const parts = type.elements.map((inner) => cross(output, inner, { ...use, exact: true }));
      const index = add({ $case: 'choice', value: { alternatives: parts.map((each) => each.type) } });
      return coded(index, 'Variant', spelling, ...parts.map(({ codec }) => codec));
    }
    case 'unique': {
      const changesHands = isInbound(use) ? !type.isConst : use.temporary;
      const { index: target, source, type: bound } = classOf(output, type.target);
      const given = { ...owned(output, source, use), ...(isInbound(use) && { free: bound.release }) };
      const index = pointerTo(output, target, type.target, changesHands ? given : use, false);
      return coded(index, changesHands ? 'Unique' : 'Lent', spelling);
    }
    case 'shared': {
      const holding = { role: use.role, ownership: Ownership.SHARED };
      const index = pointerTo(output, classOf(output, type.target).index, type.target, holding, false);
      return coded(index, 'Shared', type.template, spell(type.target));
    }
    case 'function': {
      if (isInbound(use)) return crossFunction(output, type);
      const holding = { role: use.role, ownership: Ownership.OWNED, party: use.party };
      return coded(pointerTo(output, classOf(output, type).index, type, holding, false), 'Callable', spelling);
    }
    default:
      return same(nativeType(output, type, use), spelling);
  }
}

/** The parameters and the result of something that the library calls. */
export function crossPrototype(output: Output, { parameters, result }: Prototype, copies = false) {
  const lent: Use = { role: 'offer', ownership: Ownership.LENT, copies };
  return {
    parameters: parameters.map((type) => cross(output, type, offerOf(type, { ...lent, temporary: isOwner(type) }))),
    result: cross(output, result, { role: 'answer' }),
  };
}

function isOwner(type: CppType): boolean {
  return type.kind === 'unique' || (type.kind === 'reference' && type.rvalue && type.target.kind === 'unique');
}

function crossFunction(output: Output, type: TypeOf<'function'>): Crossing {
  // One that returns nothing may be an event stream, whose items outlast the call.
  const { parameters, result } = crossPrototype(output, type, type.result.kind === 'void');
  const value = { parameters: parameters.map((each) => ({ type: each.type })), result: result.type, nullable: true };
  const codecs = [result, ...parameters].map(({ codec }) => codec);
  return coded(output.types.add({ $case: 'function', value }), 'Function', type.spelling, ...codecs);
}

/** Whether C can point to it as it is. */
function isAddressable(type: CppType): boolean {
  if (type.kind === 'array') return type.builtIn;
  return ['void', 'number', 'enum', 'pointer', 'signature', 'unsupported'].includes(type.kind);
}

function crossPointer(output: Output, type: TypeOf<'pointer'>, use: Use): Crossing {
  const { target } = type;
  if (isAddressable(target)) return same(nativeType(output, type, use), type.spelling);
  if (target.kind === 'stream') return crossStream(output, target, use, 'pointer');
  const isWritten = !target.isConst && target.kind !== 'function' && (use.role === 'argument' || use.role === 'offer');
  if (isWritten) return crossCell(output, target, use, 'pointer');
  if (use.role === 'answer') throw unsupported(type);
  const value = cross(output, target, { ...use, temporary: false });
  return coded(output.types.add({ $case: 'optional', value: { value: value.type } }), 'Pointed', value.codec);
}

function crossReference(output: Output, type: TypeOf<'reference'>, use: Use): Crossing {
  const { target, rvalue } = type;
  const isReadOnly = target.isConst || rvalue;
  const asNative = () => referenced(nativeType(output, type, use), spell(target));
  const isBuiltInArray = target.kind === 'array' && target.builtIn;
  if (target.kind === 'signature' || (isBuiltInArray && use.role !== 'result')) return asNative();
  if (target.kind === 'stream') return crossStream(output, target, use, 'reference');
  if (use.role === 'result' || (use.role === 'offer' && (isReadOnly || target.kind === 'function'))) {
    return cross(output, target, { ...use, temporary: rvalue });
  }
  if (use.role === 'answer' && !target.isConst) throw unsupported(type);
  if (!isReadOnly && target.kind !== 'function') {
    return isAddressable(target) ? asNative() : crossCell(output, target, use, 'reference');
  }
  const value = cross(output, target, use);
  if (use.role === 'answer') return coded(value.type, 'Lasting', value.codec);
  const isHeld = rvalue || target.kind === 'unique' || (isAddressable(target) && !use.lifetime);
  return isHeld ? value : coded(value.type, isReadOnly ? 'Constant' : 'Mutable', value.codec);
}

/** A stream that is read is text, and one that is written is a cell of text. */
function crossStream(output: Output, { input }: TypeOf<'stream'>, use: Use, form: Form): Crossing {
  // Only a constructor's arguments can outlast their call, and nobody would see what is written to them later.
  if (use.role !== 'argument' || (use.ownership === Ownership.KEPT && !(use.lifetime && input))) {
    throw new Unbindable('a stream can only be an argument that is used during the call');
  }
  const text = countedText(output, 1);
  if (!input) return cellOf(output, coded(text, 'OutputStream', 'std::ostringstream'), 'std::ostringstream', form);
  const stream = coded(text, 'InputStream', 'std::istringstream');
  return form === 'reference' ? stream : { ...stream, raise: (wire) => `&${stream.raise(wire)}` };
}

function crossCell(output: Output, target: CppType, use: Use, form: Form): Crossing {
  // One codec serves both directions, so it must not choose among conversions, and must hand over what it holds.
  const value = cross(output, target, { ...use.given, role: 'result', temporary: true, exchanged: true });
  return cellOf(output, value, target.spelling, form);
}

function cellOf(output: Output, value: Crossing, spelling: string, form: Form): Crossing {
  const cell = coded(
    output.types.add({ $case: 'cell', value: { target: value.type, nullable: form === 'pointer' } }),
    'Cell',
    spelling,
    value.codec,
  );
  return { ...cell, raise: (wire) => `${cell.raise(wire)}.${form}()` };
}
