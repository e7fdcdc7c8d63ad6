// Finds a class's implicit conversions, so that a caller can pass a string or a number where C++
// would accept one.
import { Primitive } from '#client';
import { type CppClass, type CppType, referent } from '../model/model.js';
import type { BindingBuilder } from './binding-builder.js';
import { type Marshaller, withCodec } from './marshaller.js';
import { countedText } from './native-type.js';

/**
 * A JavaScript value is converted through the first of these types that it fits, as a C++ literal
 * would be. Other number types rank after them.
 */
const numberOrder = [Primitive.BOOL, Primitive.INT32, Primitive.FLOAT64, Primitive.INT64, Primitive.UINT64];
const convertible = ['text', 'path', 'number', 'enum', 'class', 'sequence', 'map', 'tuple', 'function'];

/** The types that a class's constructors convert from implicitly, in order of preference. */
export function conversionsTo({ functions, spelling, traits }: CppClass): CppType[] {
  if (traits?.abstract || !traits?.destructible) return [];
  const sources = functions.flatMap(({ converts, access, parameters: [first, ...others] }) => {
    if (!converts || access !== 'public' || !first || !others.every(({ hasDefault }) => hasDefault)) {
      return [];
    }
    const { type } = first;
    const isValue =
      type.kind !== 'pointer' && (type.kind !== 'reference' || type.target.isConst || isMutableObject(type));
    const value = referent(type);
    return isCString(type) || (isValue && convertible.includes(value.kind) && value.spelling !== spelling) ? type : [];
  });
  // A constructor that takes a string class is preferred to one that takes a C string, because it
  // keeps embedded zeros.
  const hasString = (unit: number) => sources.some((type) => referent(type).kind === 'text' && unitOf(type) === unit);
  return sources.filter((type) => !isCString(type) || !hasString(unitOf(type))).sort((a, b) => rankOf(a) - rankOf(b));
}

/**
 * The marshaller for a conversion from a C string. The text is sent with its length, so that an
 * embedded zero never cuts it short unnoticed.
 */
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
  // The class may store the pointer, so the host treats the text as it does a `string_view`.
  const text = countedText(builder, unitOf(type), { role: 'argument' });
  const unit = referent(type).spelling;
  return takesLength ? withCodec(text, 'Measured', spelling, unit) : withCodec(text, 'Terminated', unit);
}

/**
 * Whether a type is a reference to an object that the conversion may change, as the wrapper of an
 * output parameter does.
 */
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

/** Orders the sources of conversions. A lower rank is tried first. */
function rankOf(type: CppType): number {
  const value = referent(type);
  // Wide text is first, since only it is sure to be read as Unicode.
  if (isCString(type) || value.kind === 'text') return -unitOf(type);
  const position = value.kind === 'number' ? numberOrder.indexOf(value.primitive) : -1;
  // An object behind a handle is not const, so a constructor that takes a mutable reference is
  // preferred.
  return position < 0
    ? numberOrder.length + convertible.indexOf(value.kind) - Number(isMutableObject(type)) / 2
    : position;
}
