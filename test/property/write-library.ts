import type { Sample } from './samples.js';

export interface Case {
  readonly parameters: readonly Sample[];
  readonly result: Sample;
  /** A keyword such as `__stdcall`, for the functions and the callback. */
  readonly convention?: string;
}

/**
 * A C library with three functions for each case. Each sets `wrong` to the first condition that its input broke.
 * - `call_N` takes the parameters and returns the result.
 * - `back_N` gives the parameters to a callback, and checks its answer.
 * - `point_N` checks a result through one pointer, and stores it through another.
 *
 * `prefix` comes before each declaration that the library exports.
 */
export function writeLibrary(cases: readonly Case[], prefix = ''): { header: string; source: string } {
  const header = [
    '#include <stddef.h>',
    '#include <stdint.h>',
    'enum level { LOW = -1, HIGH = 1 };',
    `${prefix} extern const char *wrong;`,
  ];
  const source = [
    '#include "random.h"',
    // Not every compiler here has a string.h.
    'int strcmp(const char *, const char *);',
    'char *strcpy(char *, const char *);',
    `${prefix} const char *wrong;`,
    '#define CHECK(c) if (!wrong && !(c)) wrong = #c;',
  ];
  const define = (head: string, ...body: string[]) => {
    header.push(`${prefix} ${head};`);
    source.push(`${prefix} ${head} {`, 'wrong = NULL;', ...body, '}');
  };
  const check = (sample: Sample, place: string) => sample.test(place).map((condition) => `CHECK(${condition})`);

  for (const [id, { parameters, result, convention = '' }] of cases.entries()) {
    const named = parameters.map((sample, index) => ({ sample, type: `t${id}_${index}`, name: `p${index}` }));
    const list = named.map(({ type, name }) => `${type} ${name}`).join(', ') || 'void';
    header.push(
      ...named.map(({ sample, type }) => `typedef ${sample.declare(type)};`),
      `typedef ${result.declare(`r${id}`)};`,
    );
    define(
      `r${id} ${convention} call_${id}(${list})`,
      ...named.flatMap(({ sample, name }) => check(sample, name)),
      ...[`static r${id} r;`, ...result.store('r'), 'return r;'],
    );
    define(
      `void ${convention} back_${id}(r${id} (${convention} *callback)(${list}))`,
      ...named.flatMap(({ sample, type, name }) => [`static ${type} ${name};`, ...sample.store(name)]),
      `r${id} r = callback(${named.map(({ name }) => name).join(', ')});`,
      ...check(result, 'r'),
    );
    define(`void point_${id}(const r${id} *from, r${id} *to)`, ...check(result, '(*from)'), ...result.store('(*to)'));
  }
  return { header: header.join('\n'), source: source.join('\n') };
}
