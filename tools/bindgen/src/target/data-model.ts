// The sizes of the C types that the binder makes up itself. libclang measures whatever a header
// declares.
import { Primitive } from '#client';
import type { Target } from './target.js';

/** On Linux, up to this size, the types of a struct's fields decide which registers it is passed in. */
export const LARGEST_IN_REGISTERS = 16;

/** The C names of each primitive. `char` is unsigned here, because memory of `char` is bytes. */
export function primitiveNames({ longSize, pointerSize, wcharSize, longDoubleSize }: Target): [Primitive, string][] {
  const signed = (size: number) => (size === 8 ? Primitive.INT64 : Primitive.INT32);
  const unsigned = (size: number) => (size === 8 ? Primitive.UINT64 : Primitive.UINT32);
  return [
    [Primitive.BOOL, 'bool'],
    [Primitive.INT8, 'int8, int8_t, signed char'],
    [Primitive.UINT8, 'uint8, uint8_t, char, unsigned char'],
    [Primitive.INT16, 'int16, int16_t, short'],
    [Primitive.UINT16, 'uint16, uint16_t, unsigned short, char16_t'],
    [Primitive.INT32, 'int32, int32_t, int'],
    [wcharSize === 2 ? Primitive.UINT16 : Primitive.INT32, 'wchar_t'],
    [Primitive.UINT32, 'uint32, uint32_t, unsigned, unsigned int, char32_t'],
    [Primitive.INT64, 'int64, int64_t'],
    [signed(longSize), 'long'],
    [Primitive.INT64, 'long long'],
    [signed(pointerSize), 'ssize_t, ptrdiff_t, intptr_t'],
    [Primitive.UINT64, 'uint64, uint64_t'],
    [unsigned(longSize), 'unsigned long'],
    [Primitive.UINT64, 'unsigned long long'],
    [unsigned(pointerSize), 'size_t, uintptr_t'],
    [Primitive.FLOAT32, 'float32, float'],
    [Primitive.FLOAT64, 'float64, double'],
    [longDoubleSize === 8 ? Primitive.FLOAT64 : Primitive.LONG_DOUBLE, 'long double'],
  ];
}
