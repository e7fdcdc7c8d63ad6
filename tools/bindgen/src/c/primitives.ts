import { Primitive } from '#client';
import type { Type } from '../clang/cursor.js';
import { TypeKind } from '../clang/kinds.js';

const FIXED: Partial<Record<TypeKind, Primitive>> = {
  [TypeKind.Void]: Primitive.VOID,
  [TypeKind.Bool]: Primitive.BOOL,
  [TypeKind.Float]: Primitive.FLOAT32,
  [TypeKind.Double]: Primitive.FLOAT64,
  [TypeKind.LongDouble]: Primitive.LONG_DOUBLE,
};

const SIGNED: Partial<Record<number, Primitive>> = {
  1: Primitive.INT8,
  2: Primitive.INT16,
  4: Primitive.INT32,
  8: Primitive.INT64,
};

const UNSIGNED: Partial<Record<number, Primitive>> = {
  1: Primitive.UINT8,
  2: Primitive.UINT16,
  4: Primitive.UINT32,
  8: Primitive.UINT64,
};

const CHARACTER_KINDS = [TypeKind.CharS, TypeKind.CharU, TypeKind.WChar, TypeKind.Char16, TypeKind.Char32];
/** In C these character types are only typedefs of integers, so they are recognized by name. */
const CHARACTER_NAMES = /^(wchar_t|char(8|16|32)_t)$/;
const POINTER_SIZED_NAMES = /^(s?size_t|ptrdiff_t|u?intptr_t|S?SIZE_T|U?(INT|LONG)_PTR|DWORD_PTR)$/;

/** The primitive that a built-in type is, if the contract has one for it. */
export function primitiveOf(type: Type): Primitive | undefined {
  const { kind, size = 0 } = type.canonical;
  if (kind >= TypeKind.CharU && kind <= TypeKind.ULongLong) return UNSIGNED[size];
  if (kind >= TypeKind.CharS && kind <= TypeKind.LongLong) return SIGNED[size];
  // Microsoft's `long double` is a `double`.
  return kind === TypeKind.LongDouble && size === 8 ? Primitive.FLOAT64 : FIXED[kind];
}

/** The size of a code unit, if text is made of this type. */
export function unitSizeOf(type: Type): number | undefined {
  const isCharacter =
    CHARACTER_KINDS.includes(type.canonical.kind) || type.typedefs.some(({ name }) => CHARACTER_NAMES.test(name));
  return isCharacter ? type.size : undefined;
}

/** Whether a type is a `size_t`, or another integer that is as wide as a pointer on every target. */
export function isPointerSized(type: Type): boolean {
  return type.typedefs.some(({ name }) => POINTER_SIZED_NAMES.test(name));
}

export function isUnsigned(primitive: Primitive): boolean {
  return primitive === Primitive.BOOL || Object.values(UNSIGNED).includes(primitive);
}
