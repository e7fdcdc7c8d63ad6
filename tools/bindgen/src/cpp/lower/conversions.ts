import { Primitive } from '#client';
import { type CppClass, type CppType, referent } from '../model.js';

/** A JavaScript value means the first type that it fits, as a literal would. Any other number comes after these. */
const numberOrder = [Primitive.BOOL, Primitive.INT32, Primitive.FLOAT64, Primitive.INT64, Primitive.UINT64];
const convertible = ['text', 'path', 'number', 'enum', 'class', 'sequence', 'map', 'tuple', 'function'];

/** What a class's constructors convert from implicitly, the best first. */
export function conversionsTo({ functions, spelling, traits }: CppClass): CppType[] {
  if (traits?.abstract || !traits?.destructible) return [];
  const sources = functions.flatMap(({ converts, access, parameters: [first, ...others] }) => {
    if (!converts || access !== 'public' || !first || !others.every(({ hasDefault }) => hasDefault)) return [];
    const { type } = first;
    const isValue = type.kind !== 'pointer' && (type.kind !== 'reference' || type.target.isConst);
    const value = referent(type);
    return isCString(type) || (isValue && convertible.includes(value.kind) && value.spelling !== spelling) ? type : [];
  });
  // A string keeps its zeros, and cannot be null.
  const hasString = sources.some((type) => referent(type).kind === 'text');
  return sources.filter((type) => !hasString || !isCString(type)).sort((a, b) => rankOf(a) - rankOf(b));
}

function isCString(type: CppType): boolean {
  return type.kind === 'pointer' && type.target.kind === 'number' && !!type.target.unit && type.target.isConst;
}

function rankOf(type: CppType): number {
  const value = referent(type);
  if (isCString(type) || value.kind === 'text') return -1;
  const position = value.kind === 'number' ? numberOrder.indexOf(value.primitive) : -1;
  return position < 0 ? numberOrder.length + convertible.indexOf(value.kind) : position;
}
