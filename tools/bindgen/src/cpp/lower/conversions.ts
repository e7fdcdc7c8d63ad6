import { Primitive } from '#client';
import { type CppClass, type CppType, referent } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';
import { type Marshaller, withCodec } from './marshaller.js';
import { countedText } from './native-type.js';

/** A JavaScript value means the first type that it fits, as a literal would. Any other number comes after these. */
const numberOrder = [Primitive.BOOL, Primitive.INT32, Primitive.FLOAT64, Primitive.INT64, Primitive.UINT64];
const convertible = ['text', 'path', 'number', 'enum', 'class', 'sequence', 'map', 'tuple', 'function'];

/** What a class's constructors convert from implicitly, the best first. */
export function conversionsTo({ functions, spelling, traits }: CppClass): CppType[] {
  if (traits?.abstract || !traits?.destructible) return [];
  const sources = functions.flatMap(({ converts, access, parameters: [first, ...others] }) => {
    if (!converts || access !== 'public' || !first || !others.every(({ hasDefault }) => hasDefault)) return [];
    const { type } = first;
    const isValue =
      type.kind !== 'pointer' && (type.kind !== 'reference' || type.target.isConst || isMutableObject(type));
    const value = referent(type);
    return isCString(type) || (isValue && convertible.includes(value.kind) && value.spelling !== spelling) ? type : [];
  });
  // A string keeps its zeros.
  const hasString = (unit: number) => sources.some((type) => referent(type).kind === 'text' && unitOf(type) === unit);
  return sources.filter((type) => !isCString(type) || !hasString(unitOf(type))).sort((a, b) => rankOf(a) - rankOf(b));
}

/** A C string that is converted crosses with its length, so that nothing is cut off unnoticed. */
export function marshalCString(
  builder: BindingBuilder,
  type: CppType,
  { functions, spelling }: CppClass,
): Marshaller | undefined {
  if (!isCString(type)) return undefined;
  const takesLength = functions.some(({ form, access, parameters: [text, length, ...others] }) => {
    const isLength = length?.type.kind === 'number' && /len|size|count|^n$/i.test(length.name);
    const fits = text?.type.spelling === type.spelling && isLength && others.every(({ hasDefault }) => hasDefault);
    return form === 'constructor' && access === 'public' && fits;
  });
  const [text, unit] = [countedText(builder, unitOf(type)), referent(type).spelling];
  return takesLength ? withCodec(text, 'Measured', spelling, unit) : withCodec(text, 'Terminated', unit);
}

/** An object that the conversion may change, as an output parameter's wrapper does. */
export function isMutableObject(type: CppType): boolean {
  return type.kind === 'reference' && !type.rvalue && !type.target.isConst && type.target.kind === 'class';
}

function unitOf(type: CppType): number {
  const value = referent(type);
  return ('unit' in value && value.unit) || 0;
}

function isCString(type: CppType): boolean {
  return type.kind === 'pointer' && type.target.kind === 'number' && !!type.target.unit && type.target.isConst;
}

function rankOf(type: CppType): number {
  const value = referent(type);
  // Wide text is first, since only it is sure to be read as Unicode.
  if (isCString(type) || value.kind === 'text') return -unitOf(type);
  const position = value.kind === 'number' ? numberOrder.indexOf(value.primitive) : -1;
  // A handle is no constant, so it prefers the constructor that may change its object.
  return position < 0
    ? numberOrder.length + convertible.indexOf(value.kind) - Number(isMutableObject(type)) / 2
    : position;
}
