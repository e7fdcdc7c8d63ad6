import type { Cursor } from '../../clang/cursor.js';
import { TypeKind } from '../../clang/kinds.js';
import { BindError } from '../../errors/bind-error.js';
import type { CppFunction } from '../model/model.js';
import type { Collector } from './collector.js';
import { namespacesOf } from './enclosing-scope.js';
import type { Probe } from './probe.js';
import { isFunction, readFunction } from './read-declarations.js';
import { unqualified } from './read-type.js';

/** One entry of the `instantiations` option. */
export interface Instantiation {
  readonly source: string;
  readonly name: string | undefined;
}

/**
 * Makes the probe that finds out whether an entry is a class or a function, by trying it as each. A
 * function is added to `found`.
 */
export function probeInstantiation(entry: Instantiation, collector: Collector, found: CppFunction[]): Probe {
  const [path = '', list] = splitOutside(entry.source.trim().replace(/\)$/, ''), /^\((?!\)\()/);
  const parts = splitOutside(path, /^::/);
  const callee = parts.pop()?.trim() ?? '';
  const types = list?.trim() ? splitOutside(list, /^,/) : [];
  const values = types.map((type) => `std::declval<${type}>()`).join(', ');
  const attempts = [
    ...(list === undefined ? [`&${path}`] : []),
    `${path}(${values})`,
    ...(parts.length > 0 ? [`std::declval<${parts.join('::')}&>().${callee}(${values})`] : []),
  ];
  return {
    source: [
      ...(list === undefined ? [`using Probed = ${path};`] : []),
      ...attempts.map((attempt, index) => `using Attempt${index} = decltype(${attempt});`),
    ].join('\n'),
    answer(declarations, error) {
      const type = declarations.find(({ name }) => name === 'Probed')?.underlyingType.canonical;
      if (type?.kind === TypeKind.Record && type.declaration) {
        const target = unqualified(type);
        collector.adopt(type.declaration, target);
        const namespaces = namespacesOf(type.declaration);
        if (entry.name) {
          collector.library.aliases.unshift({ name: entry.name, namespaces, owner: undefined, doc: '', target });
        }
        return undefined;
      }
      const isCallee = (each: Cursor) =>
        isFunction(each) && `${callee}<`.replace(/ +</, '<').startsWith(`${each.name}<`);
      const instance = declarations.flatMap(mentioned).find(isCallee);
      if (!instance) {
        const forms = `Write a class as 'ns::Box<int>', and a function as 'ns::f<int>' or, to pick an overload, with its arguments' types: 'ns::f<int>(int, char)'. A constructor cannot be listed.`;
        throw new BindError(`instantiations: "${entry.source}" is no class or function (${error}). ${forms}`);
      }
      const read = readFunction(instance, collector.observe);
      found.push({
        ...read,
        name: entry.name ?? callee,
        callee: read.callee + callee.slice(instance.name.length),
        doc: instance.template?.doc ?? read.doc,
      });
      const { parent } = instance;
      if (read.owner !== undefined && parent) collector.observe(parent, read.owner);
      return undefined;
    },
  };
}

/** Every declaration that is referred to anywhere inside a cursor. */
function mentioned(cursor: Cursor): Cursor[] {
  return cursor.children.flatMap((child) => [...(child.referenced ? [child.referenced] : []), ...mentioned(child)]);
}

/** Splits where `separator` matches, except inside angle brackets. */
function splitOutside(text: string, separator: RegExp): string[] {
  const parts = [''];
  for (let index = 0, depth = 0; index < text.length; index++) {
    const match = depth === 0 ? separator.exec(text.slice(index)) : null;
    const character = text.charAt(index);
    if (match) {
      parts.push('');
      index += match[0].length - 1;
      continue;
    }
    if (!/operator[<>-]*$/.test(text.slice(0, index))) {
      depth += Number(character === '<') - Number(character === '>');
    }
    parts[parts.length - 1] += character;
  }
  return parts;
}
