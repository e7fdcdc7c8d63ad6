import { Primitive, Storage } from '#client';
import type { Draft } from './draft.js';

/** For the 64-bit systems that the host runs on. Memory of `char` is bytes, whatever the sign of one `char`. */
const NAMES: readonly [Primitive, string][] = [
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

/** Names the types that every library has, and a pointer to each of those and of its classes. The library's own names win. */
export function addBuiltInAliases({ types, aliases }: Draft): void {
  const taken = new Set(aliases.map(({ name }) => name));
  const add = (name: string, type: number) => {
    if (!taken.has(name)) aliases.push({ name, type });
    taken.add(name);
  };
  const pointerTo = (target: number) => types.add({ $case: 'pointer', value: { target } });
  for (const { name, type } of aliases.filter(({ type }) => types.at(type).$case === 'classType')) {
    add(`${name}*`, pointerTo(type));
  }
  for (const [primitive, names] of NAMES) for (const name of names.split(', ')) add(name, types.primitive(primitive));
  add('void', 0);
  add('void*', pointerTo(0));
  const text = types.add({ $case: 'text', value: { unitSize: 1, storage: Storage.POINTER } });
  add('char*', text);
  add('const char*', text);
  for (const name of ['char**', 'const char**']) add(name, pointerTo(text));
  add('void**', pointerTo(pointerTo(0)));
  for (const [primitive, names] of NAMES) {
    for (const name of names.split(', ')) add(`${name}*`, pointerTo(types.primitive(primitive)));
  }
}
