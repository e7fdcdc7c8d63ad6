import { Storage } from '#client';
import type { Draft } from '../contract/draft.js';
import { primitiveNames } from '../target/data-model.js';

/**
 * Adds names for C's built-in types, and for pointers to those and to the library's classes, so
 * that `$alloc` and hints can use them. The library's own names take precedence.
 */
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
  for (const [primitive, names] of primitiveNames(types.target)) {
    for (const name of names.split(', ')) add(name, types.primitive(primitive));
  }
  add('void', 0);
  add('void*', pointerTo(0));
  const textOf = (unitSize: number) => types.add({ $case: 'text', value: { unitSize, storage: Storage.POINTER } });
  const text = textOf(1);
  add('char*', text);
  add('const char*', text);
  add('const wchar_t*', textOf(types.target.wcharSize));
  for (const name of ['char**', 'const char**']) add(name, pointerTo(text));
  add('void**', pointerTo(pointerTo(0)));
  for (const [primitive, names] of primitiveNames(types.target)) {
    for (const name of names.split(', ')) add(`${name}*`, pointerTo(types.primitive(primitive)));
  }
}
