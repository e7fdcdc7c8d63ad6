import { Constant } from '#client';
import type { Draft } from '../contract/draft.js';
import type { NativeSource } from '../headers/native-source.js';
import { evaluateAll } from './evaluate.js';
import { isSelfContained, macrosOf } from './macros.js';

/**
 * Adds the library's macros that are constants, in C or C++. A name that is already bound stays
 * what it is.
 */
export function readMacroConstants(source: NativeSource, { constants, members }: Draft): void {
  const global = [...constants, ...members].filter(({ owner, scope }) => owner === 0 && scope.length === 0);
  const taken = new Set(global.map(({ name }) => name));
  const macros = macrosOf(source).filter(
    ({ name, parameters, body }) => !parameters && !taken.has(name) && isSelfContained(body) && source.selects(name),
  );
  const values = evaluateAll(
    source,
    macros.map(({ name }) => name),
  );
  for (const [index, { name, cursor }] of macros.entries()) {
    if (values[index]) {
      constants.push(Constant.fromPartial({ name, value: values[index], doc: cursor.doc }));
    }
  }
}
