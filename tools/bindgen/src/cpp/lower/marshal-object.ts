// Chooses the marshallers for objects of C++ classes. An object is passed by its address. An
// argument may also be a value that converts to the class, or an object literal.
import { Ownership } from '#client';
import { UnbindableError } from '../../errors/unbindable-error.js';
import { type CppClass, type CppType, spell, type TypeOf } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';
import { conversionsTo, isMutableObject, marshalCString } from './conversions.js';
import { byReference, type Marshaller, passThrough, withCodec } from './marshaller.js';
import { classOf, goesToLibrary, isPlain, nativeType, pointerTo, type Usage } from './native-type.js';
import { isValue, type MarshalType, marshalData, marshalLiteral } from './records.js';

/** The marshaller for an object that C++ passes or returns by value. */
export function marshalObject(
  builder: BindingBuilder,
  type: CppType,
  usage: Usage,
  marshalType: MarshalType,
): Marshaller {
  const { index, source } = classOf(builder, type);
  const { complete, copyable, destructible } = source.traits ?? {};
  if (!complete) {
    throw new UnbindableError(`${type.spelling} is used by value, but the headers do not define it`);
  }
  if (goesToLibrary(usage)) {
    const holding = builder.classes.isView(source) ? usage : { role: usage.role };
    const pointer = pointerTo(builder, index, { ...type, isConst: copyable === true }, holding, true);
    const converted = withConversions(builder, type, pointer, usage, marshalType);
    if (!copyable) return moved(converted, pointer, type);
    return (
      converted ??
      (isPlain(builder, type) ? passThrough(index, type.spelling) : withCodec(pointer, 'Copied', type.spelling))
    );
  }
  if (isPlain(builder, type)) return passThrough(index, type.spelling);
  if (isValue(builder, type)) return marshalData(builder, type, marshalType);
  const isCopied = usage.role === 'callbackArgument' ? usage.copies && copyable : usage.temporary || copyable;
  if (!isCopied) {
    return byReference(pointerTo(builder, index, type, usage, true), `const ${type.spelling}`);
  }
  if (!destructible) {
    throw new UnbindableError(`${type.spelling} is used by value, but cannot be destroyed`);
  }
  const pointer = pointerTo(builder, index, { ...type, isConst: false }, owned(builder, source, usage), true);
  if (usage.role === 'callbackArgument' && source.traits?.polymorphic) {
    const derived = builder.classes.descendants(source).map((each) => each.source);
    const copies = derived.filter(({ traits }) => traits?.copyable).map(({ spelling }) => spelling);
    return withCodec(pointer, 'Cloned', type.spelling, ...copies);
  }
  return withCodec(pointer, usage.exchanged ? 'Exchanged' : 'Copied', type.spelling);
}

/** The marshaller for a reference or a pointer to an object. */
export function marshalAddress(
  builder: BindingBuilder,
  type: TypeOf<'reference' | 'pointer'>,
  usage: Usage,
  marshalType: MarshalType,
): Marshaller {
  const { target } = type;
  const isReference = type.kind === 'reference';
  const isMoved = isReference && type.rvalue;
  if (
    !goesToLibrary(usage) &&
    isReference &&
    (target.isConst || isMoved) &&
    (isValue(builder, target) || usage.copies)
  ) {
    return marshalObject(builder, target, usage, marshalType);
  }
  if (goesToLibrary(usage) && isMoved) {
    const pointer = nativeType(builder, { ...type, target: { ...target, isConst: true } }, { role: usage.role });
    return moved(withConversions(builder, target, pointer, usage, marshalType), pointer, target);
  }
  const pointer = nativeType(builder, type, usage);
  const direct = isReference ? byReference(pointer, spell(target)) : passThrough(pointer, type.spelling);
  if (usage.role !== 'argument' || usage.handlesOnly) return direct;
  if (isReference && target.isConst) {
    return withConversions(builder, target, pointer, usage, marshalType) ?? direct;
  }
  // The host copies a C struct in and out by itself, but cannot do so for one that holds strings or
  // containers. The shim does it for those.
  if (usage.ownership === Ownership.KEPT || usage.within || isPlain(builder, target) || !isValue(builder, target)) {
    return direct;
  }
  const data = marshalData(builder, target, marshalType);
  const copy = target.isConst
    ? marshalLiteral(builder, target, usage, marshalType)
    : { ...data, type: builder.types.add({ $case: 'cell', value: { target: data.type } }) };
  if (!copy) return direct;
  const choice = builder.types.add({ $case: 'choice', value: { alternatives: [pointer, copy.type] } });
  const either = withCodec(choice, 'Addressed', spell(target), copy.codec);
  return { ...either, decode: (wire) => `${either.decode(wire)}.${type.kind}()` };
}

/**
 * The usage for an object whose ownership is transferred. If it may refer to the object that it
 * came from, it keeps that one alive.
 */
export function owned(builder: BindingBuilder, source: CppClass, usage: Usage): Usage {
  const keeps = usage.source && builder.classes.mayReferTo(source, usage.source);
  return { role: usage.role, ownership: Ownership.OWNED, ...(keeps && { party: usage.party }) };
}

function moved(converted: Marshaller | undefined, pointer: number, { spelling }: CppType): Marshaller {
  return converted
    ? withCodec(converted.type, 'Moving', spelling, converted.codec)
    : withCodec(pointer, 'Moved', spelling);
}

/**
 * The marshaller for an argument that may be a handle, a value that converts to the class, or an
 * object literal. Returns undefined if only a handle will do.
 */
function withConversions(
  builder: BindingBuilder,
  type: CppType,
  pointer: number,
  usage: Usage,
  marshalType: MarshalType,
): Marshaller | undefined {
  if (usage.handlesOnly) return undefined;
  const { source } = classOf(builder, type);
  const from: Usage = { role: 'argument', lifetime: usage.lifetime, exact: true, within: usage.within };
  // A callback's result is converted from values that die with the callback, so a class that would
  // point into them gets no conversions.
  const converts = usage.role === 'argument' ? !usage.exact : !builder.classes.isView(source);
  const sources = [
    ...(converts ? conversionsTo(source) : []).map((each) =>
      builder.attempt(
        undefined,
        () =>
          marshalCString(builder, each, source) ??
          marshalType(builder, each, { ...from, handlesOnly: isMutableObject(each) }),
      ),
    ),
    isPlain(builder, type) ? undefined : marshalLiteral(builder, type, from, marshalType),
  ].filter((each) => each !== undefined);
  if (sources.length === 0) return undefined;
  const alternatives = [pointer, ...sources.map((each) => each.type)];
  const choice = builder.types.add({ $case: 'choice', value: { alternatives } });
  const codecs = sources.map(({ codec }) => codec);
  return withCodec(choice, usage.role === 'callbackResult' ? 'Answered' : 'Converted', type.spelling, ...codecs);
}
