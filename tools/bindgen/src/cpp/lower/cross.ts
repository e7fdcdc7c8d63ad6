import { type DeepPartial, Ownership, Storage, type Type } from '#client';
import { Unbindable } from '../../c/unbindable.js';
import { type CppClass, type CppType, type Prototype, spell, type TypeOf } from '../model.js';
import { conversionsTo } from './conversions.js';
import { type Crossing, coded, referenced, same } from './crossing.js';
import { classOf, countedText, isPlain, nativeType, offerOf, pointerTo, type Use, unsupported } from './native-type.js';
import type { Output } from './output.js';
import { crossData, crossLiteral, isValue } from './records.js';

const stringStream = (input: boolean) => [input ? 'std::istringstream' : 'std::ostringstream', 'std::string'];

/** Chooses how a type crosses the shim. It is `Unbindable` if it cannot. */
export function cross(output: Output, type: CppType, use: Use): Crossing {
  const add = (kind: DeepPartial<Type>['kind']) => output.types.add(kind);
  const part = (inner: CppType) => cross(output, inner, use);
  const { spelling } = type;
  switch (type.kind) {
    case 'class':
      return crossObject(output, type, use);
    case 'pointer':
      return crossPointer(output, type, use);
    case 'reference':
      return crossReference(output, type, use);
    case 'text':
      return coded(countedText(output, type.unit, type.view ? use.lifetime : undefined), 'Text', spelling);
    case 'path':
      return coded(countedText(output, 1), 'Path', spelling);
    case 'duration':
      return coded(part(type.count).type, 'Duration', spelling);
    case 'sequence': {
      const { type: element, codec } = part(type.element);
      return coded(
        add({ $case: 'sequence', value: { element, storage: Storage.COUNTED } }),
        'Sequence',
        spelling,
        codec,
      );
    }
    case 'array': {
      const { type: element, codec } = part(type.element);
      const length = { source: { $case: 'constant', value: type.count } } as const;
      const index = add({ $case: 'sequence', value: { element, storage: Storage.POINTER, length } });
      return coded(index, 'Array', spelling, codec, type.count);
    }
    case 'map': {
      const [key, value] = [part(type.key), part(type.value)];
      const index = add({ $case: 'map', value: { key: key.type, value: value.type } });
      return coded(index, 'Map', spelling, key.codec, value.codec);
    }
    case 'optional': {
      const element = part(type.element);
      return coded(add({ $case: 'optional', value: { value: element.type } }), 'Optional', spelling, element.codec);
    }
    case 'tuple': {
      const parts = type.elements.map(part);
      const index = add({ $case: 'tuple', value: { elements: parts.map((each) => each.type) } });
      return coded(index, 'Tuple', spelling, ...parts.map(({ codec }) => codec));
    }
    case 'variant': {
      const parts = type.elements.map((inner) => cross(output, inner, { ...use, exact: true }));
      const index = add({ $case: 'choice', value: { alternatives: parts.map((each) => each.type) } });
      return coded(index, 'Variant', spelling, ...parts.map(({ codec }) => codec));
    }
    case 'unique': {
      const changesHands = isInbound(use) ? !type.isConst : use.temporary;
      const { index: target, source } = classOf(output, type.target);
      const index = pointerTo(output, target, type.target, changesHands ? owned(output, source, use) : use, false);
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

function isInbound({ role }: Use): boolean {
  return role === 'argument' || role === 'answer';
}

function crossFunction(output: Output, type: TypeOf<'function'>): Crossing {
  // One that returns nothing may be an event stream, whose items outlast the call.
  const { parameters, result } = crossPrototype(output, type, type.result.kind === 'void');
  const value = { parameters: parameters.map((each) => ({ type: each.type })), result: result.type, nullable: true };
  const codecs = [result, ...parameters].map(({ codec }) => codec);
  return coded(output.types.add({ $case: 'function', value }), 'Function', type.spelling, ...codecs);
}

function crossObject(output: Output, type: CppType, use: Use): Crossing {
  if (isPlain(output, type)) return same(classOf(output, type).index, type.spelling);
  const { index, source } = classOf(output, type);
  const { complete, copyable, destructible, polymorphic } = source.traits ?? {};
  if (!complete) throw new Unbindable(`${type.spelling} is used by value, but the headers do not define it`);
  if (isInbound(use)) {
    const holding = output.classes.isView(source) ? use : { role: use.role };
    const pointer = pointerTo(output, index, { ...type, isConst: copyable === true }, holding, true);
    return copyable
      ? withConversions(output, type, coded(pointer, 'Copied', type.spelling), use)
      : moved(pointer, type);
  }
  if (isValue(output, type)) return crossData(output, type, cross);
  const isCopied = use.role === 'offer' ? use.copies && copyable && !polymorphic : use.temporary || copyable;
  if (!isCopied) return referenced(pointerTo(output, index, type, use, true), `const ${type.spelling}`);
  if (!destructible) throw new Unbindable(`${type.spelling} is used by value, but cannot be destroyed`);
  const pointer = pointerTo(output, index, { ...type, isConst: false }, owned(output, source, use), true);
  return coded(pointer, use.exchanged ? 'Exchanged' : 'Copied', type.spelling);
}

/** An object that changes hands. One that may refer to the object that gave it keeps that alive. */
function owned(output: Output, source: CppClass, use: Use): Use {
  const keeps = use.source && output.classes.mayReferTo(source, use.source);
  return { role: use.role, ownership: Ownership.OWNED, ...(keeps && { party: use.party }) };
}

function moved(pointer: number, type: CppType): Crossing {
  return coded(pointer, 'Moved', type.spelling);
}

/** In place of an object, C++ takes what converts to one, and JavaScript an object literal. */
function withConversions(output: Output, type: CppType, direct: Crossing, use: Use): Crossing {
  if (isPlain(output, type)) return direct;
  const from: Use = { role: use.role, lifetime: use.lifetime, exact: true, within: use.within };
  // What an answer is converted from ends with the callback, and so must not be referred to.
  const { source } = classOf(output, type);
  const convertible = use.role === 'argument' ? !use.exact : !output.classes.isView(source);
  const sources = [
    ...(convertible ? conversionsTo(source) : []).map((each) =>
      output.attempt(undefined, () => cross(output, each, { ...from, role: 'argument' })),
    ),
    crossLiteral(output, type, from, cross),
  ].filter((each) => each !== undefined);
  if (sources.length === 0) return direct;
  const index = output.types.add({ $case: 'choice', value: { alternatives: [direct, ...sources].map((s) => s.type) } });
  return coded(
    index,
    use.role === 'answer' ? 'Answered' : 'Converted',
    type.spelling,
    ...sources.map(({ codec }) => codec),
  );
}

/** Whether C can point to it as it is. */
function isAddressable(type: CppType): boolean {
  if (type.kind === 'array') return type.builtIn;
  return ['void', 'number', 'enum', 'class', 'pointer', 'signature', 'unsupported'].includes(type.kind);
}

function crossPointer(output: Output, type: TypeOf<'pointer'>, use: Use): Crossing {
  const { target } = type;
  if (isAddressable(target)) return same(nativeType(output, type, use), type.spelling);
  if (target.kind === 'stream' && target.input) throw unsupported(type);
  if (!target.isConst && (use.role === 'argument' || use.role === 'offer'))
    return crossCell(output, target, use, 'pointer');
  if (use.role === 'answer') throw unsupported(type);
  const value = cross(output, target, { ...use, temporary: false });
  return coded(output.types.add({ $case: 'optional', value: { value: value.type } }), 'Pointed', value.codec);
}

function crossReference(output: Output, type: TypeOf<'reference'>, use: Use): Crossing {
  const { target, rvalue } = type;
  const isReadOnly = target.isConst || rvalue;
  const asNative = () => referenced(nativeType(output, type, use), spell(target));
  if (target.kind === 'class') {
    if (isInbound(use) && rvalue) return moved(nativeType(output, type, { role: use.role }), target);
    if (isInbound(use)) {
      return target.isConst && use.role === 'argument' ? withConversions(output, target, asNative(), use) : asNative();
    }
    const isCopied = isReadOnly && (isValue(output, target) || use.copies);
    return isCopied ? crossObject(output, target, use) : asNative();
  }
  if (target.kind === 'signature' || (target.kind === 'array' && target.builtIn && use.role !== 'result'))
    return asNative();
  if (
    target.kind === 'stream' &&
    (use.role !== 'argument' || (use.ownership === Ownership.KEPT && !(use.lifetime && target.input)))
  ) {
    throw new Unbindable('a stream can only be an argument that is used during the call');
  }
  if (target.kind === 'stream' && target.input)
    return coded(countedText(output, 1), 'InputStream', ...stringStream(true));
  if (use.role === 'result' || (use.role === 'offer' && isReadOnly)) {
    return cross(output, target, { ...use, temporary: rvalue });
  }
  if (use.role === 'answer' && !target.isConst) throw unsupported(type);
  if (!isReadOnly) return isAddressable(target) ? asNative() : crossCell(output, target, use, 'reference');
  const value = cross(output, target, use);
  if (use.role === 'answer') return coded(value.type, 'Lasting', value.codec);
  const isHeld = rvalue || target.kind === 'unique' || (isAddressable(target) && !use.lifetime);
  return isHeld ? value : coded(value.type, 'Constant', value.codec);
}

function crossCell(output: Output, target: CppType, use: Use, form: 'pointer' | 'reference'): Crossing {
  if (
    target.kind === 'function' ||
    (target.kind === 'stream' && (use.role !== 'argument' || use.ownership === Ownership.KEPT))
  )
    throw unsupported(target);
  // One codec serves both directions, so it must not choose among conversions, and must hand over what it holds.
  const isStream = target.kind === 'stream';
  const value = isStream
    ? coded(countedText(output, 1), 'OutputStream', ...stringStream(false))
    : cross(output, target, { ...use.given, role: 'result', temporary: true, exchanged: true });
  const index = output.types.add({ $case: 'cell', value: { target: value.type } });
  const cell = coded(index, 'Cell', isStream ? 'std::ostringstream' : target.spelling, value.codec);
  return { ...cell, raise: (wire) => `${cell.raise(wire)}.${form}()` };
}
