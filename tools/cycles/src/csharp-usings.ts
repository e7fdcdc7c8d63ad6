import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Dependency } from './dependency.js';
import { sourceFiles } from './source-files.js';

/** A `using` directive in any of its forms: plain, `global`, `static`, or an alias. */
const usingDirective = /^(?:global )?using (?:static |\w+ = )?([\w.]+)/gm;

/**
 * The `using` directives between the namespaces that are declared below a folder. It does not see
 * a type that is reached without one: by a qualified name, or from an enclosing namespace.
 */
export function readUsings(folder: string): Dependency[] {
  const files = sourceFiles(folder, /^(?!(.*\/)?(bin|obj)\/).*\.cs$/).flatMap((file) => {
    const code = readFileSync(join(folder, file), 'utf8');
    const namespace = /^namespace ([\w.]+)/m.exec(code)?.[1];
    return namespace ? { file, code, namespace } : [];
  });

  // A static or aliased `using` names a type, which is in the longest namespace that it starts with.
  const longestFirst = files.map(({ namespace }) => namespace).sort((a, b) => b.length - a.length);
  const namespaceOf = (name: string) => longestFirst.find((namespace) => `${name}.`.startsWith(`${namespace}.`));

  // A namespace stands where a folder would, and has a single nameless file.
  const pathOf = (namespace: string) => [...namespace.split('.'), ''];

  return files.flatMap(({ file, code, namespace }) =>
    [...code.matchAll(usingDirective)].flatMap(([, name = '']) => {
      const used = namespaceOf(name);
      if (!used) return [];
      return { from: pathOf(namespace), to: pathOf(used), description: `${file} uses ${name}` };
    }),
  );
}
