// How objects cross: as their address, or as what JavaScript may write in their place.
import { Ownership } from '#client';
import { Unbindable } from '../../c/unbindable.js';
import { type CppClass, type CppType, spell, type TypeOf } from '../model.js';
import { conversionsTo, crossCString, isPlace } from './conversions.js';
import { type Crossing, coded, referenced, same } from './crossing.js';
import { classOf, isInbound, isPlain, nativeType, pointerTo, type Use } from './native-type.js';
import type { Output } from './output.js';
import { type Cross, crossData, crossLiteral, isValue } from './records.js';

/** An object by value. */
export function crossObject(output: Output, type: CppType, use: Use, cross: Cross): Crossing {
  const { index, source } = classOf(output, type);
  const { complete, copyable, destructible } = source.traits ?? {};
  if (!complete) throw new Unbindable(`${type.spelling} is used by value, but the headers do not define it`);
  if (isInbound(use)) {
    const holding = output.classes.isView(source) ? use : { role: use.role };
    const pointer = pointerTo(output, index, { ...type, isConst: copyable === true }, holding, true);
    const converted = withConversions(output, type, pointer, use, cross);
    if (!copyable) return moved(converted, pointer, type);
    return converted ?? (isPlain(output, type) ? same(index, type.spelling) : coded(pointer, 'Copied', type.spelling));
  }
  if (isPlain(output, type)) return same(index, type.spelling);
  if (isValue(output, type)) return crossData(output, type, cross);
  const isCopied = use.role === 'offer' ? use.copies && copyable : use.temporary || copyable;
  if (!isCopied) return referenced(pointerTo(output, index, type, use, true), `const ${type.spelling}`);
  if (!destructible) throw new Unbindable(`${type.spelling} is used by value, but cannot be destroyed`);
  const pointer = pointerTo(output, index, { ...type, isConst: false }, owned(output, source, use), true);
  if (use.role === 'offer' && source.traits?.polymorphic) {
    const derived = output.classes.descendants(source).map((each) => each.source);
    const copies = derived.filter(({ traits }) => traits?.copyable).map(({ spelling }) => spelling);
    return coded(pointer, 'Cloned', type.spelling, ...copies);
  }
  return coded(pointer, use.exchanged ? 'Exchanged' : 'Copied', type.spelling);
}

/** An object by reference, or by pointer. */
export function crossAddress(output: Output, type: TypeOf<'reference' | 'pointer'>, use: Use, cross: Cross): Crossing {
  const { target } = type;
  const isReference = type.kind === 'reference';
  const isMoved = isReference && type.rvalue;
  if (!isInbound(use) && isReference && (target.isConst || isMoved) && (isValue(output, target) || use.copies)) {
    return crossObject(output, target, use, cross);
  }
  if (isInbound(use) && isMoved) {
    const pointer = nativeType(output, { ...type, target: { ...target, isConst: true } }, { role: use.role });
    return moved(withConversions(output, target, pointer, use, cross), pointer, target);
  }
  const pointer = nativeType(output, type, use);
  const direct = isReference ? referenced(pointer, spell(target)) : same(pointer, type.spelling);
  if (use.role !== 'argument' || use.bare) return direct;
  if (isReference && target.isConst) return withConversions(output, target, pointer, use, cross) ?? direct;
  // The host cannot copy a struct that holds strings or containers, so the shim does for it what the host does for C.
  if (use.ownership === Ownership.KEPT || use.within || isPlain(output, target) || !isValue(output, target))
    return direct;
  const data = crossData(output, target, cross);
  const copy = target.isConst
    ? crossLiteral(output, target, use, cross)
    : { ...data, type: output.types.add({ $case: 'cell', value: { target: data.type } }) };
  if (!copy) return direct;
  const choice = output.types.add({ $case: 'choice', value: { alternatives: [pointer, copy.type] } });
  const either = coded(choice, 'Addressed', spell(target), copy.codec);
  return { ...either, raise: (wire) => `${either.raise(wire)}.${type.kind}()` };
}

/** An object that changes hands. One that may refer to the object that gave it keeps that alive. */
export function owned(output: Output, source: CppClass, use: Use): Use {
  const keeps = use.source && output.classes.mayReferTo(source, use.source);
  return { role: use.role, ownership: Ownership.OWNED, ...(keeps && { party: use.party }) };
}

function moved(converted: Crossing | undefined, pointer: number, { spelling }: CppType): Crossing {
  return converted ? coded(converted.type, 'Moving', spelling, converted.codec) : coded(pointer, 'Moved', spelling);
}

/** In place of an object, C++ takes what converts to one, and JavaScript an object literal. Unset if there is neither. */
function withConversions(output: Output, type: CppType, pointer: number, use: Use, cross: Cross): Crossing | undefined {
  if (use.bare) return undefined;
  const { source } = classOf(output, type);
  const from: Use = { role: 'argument', lifetime: use.lifetime, exact: true, within: use.within };
  // What an answer is converted from ends with the callback, and so must not be referred to.
  const converts = use.role === 'argument' ? !use.exact : !output.classes.isView(source);
  const sources = [
    ...(converts ? conversionsTo(source) : []).map((each) =>
      output.attempt(
        undefined,
        () => crossCString(output, each, source) ?? cross(output, each, { ...from, bare: isPlace(each) }),
      ),
    ),
    isPlain(output, type) ? undefined : crossLiteral(output, type, from, cross),
  ].filter((each) => each !== undefined);
  if (sources.length === 0) return undefined;
  const alternatives = [pointer, ...sources.map((each) => each.type)];
  const choice = output.types.add({ $case: 'choice', value: { alternatives } });
  const codecs = sources.map(({ codec }) => codec);
  return coded(choice, use.role === 'answer' ? 'Answered' : 'Converted', type.spelling, ...codecs);
}
