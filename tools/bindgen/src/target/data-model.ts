// The sizes of C's types on the system that a binding is for, which is 64-bit Linux. libclang
// measures whatever a header declares. These are for the types that the binder makes up itself.
import { Primitive } from '#client';

/** The size in bytes of a pointer, and of a `size_t`. */
export const POINTER_SIZE = 8;
export const LONG_DOUBLE_SIZE = 16;
export const WCHAR_SIZE = 4;

/** Up to this size, the types of a struct's fields decide which registers it is passed in. */
export const LARGEST_IN_REGISTERS = 16;

/** The C names of each primitive. `char` is unsigned here, because memory of `char` is bytes. */
export const PRIMITIVE_NAMES: readonly [Primitive, string][] = [
  [Primitive.BOOL, 'bool'],
  [Primitive.INT8, 'int8, int8_t, signed char'],
  [Primitive.UINT8, 'uint8, uint8_t, char, unsigned char'],
  [Primitive.INT16, 'int16, int16_t, short'],
  [Primitive.UINT16, 'uint16, uint16_t, unsigned short, char16_t'],
  [Primitive.INT32, 'int32, int32_t, int, wchar_t'],
  [Primitive.UINT32, 'uint32, uint32_t, unsigned, unsigned int, char32_t'],
  [Primitive.INT64, 'int64, int64_t, long, long long, ssize_t, ptrdiff_t, intptr_t'],
  [Primitive.UINT64, 'uint64, uint64_t, unsigned long, unsigned long long, size_t, uintptr_t'],
  [Primitive.FLOAT32, 'float32, float'],
  [Primitive.FLOAT64, 'float64, double'],
  [Primitive.LONG_DOUBLE, 'long double'],
];
