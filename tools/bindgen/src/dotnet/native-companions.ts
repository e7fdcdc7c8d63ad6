import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

/**
 * Picks, from the files near some assemblies, the native libraries that they import, and then those that these
 * are linked to. A native library holds the file names of its dependencies as plain text, in every format.
 */
export function nativeCompanions(imported: readonly string[], nearby: readonly string[], runtime: string): string[] {
  const windows = runtime.startsWith('win');
  const library = windows ? /\.dll$/i : runtime.startsWith('osx') ? /\.dylib$/ : /\.so(\.\d+)*$/;
  const fold = (name: string): string => (windows ? name.toLowerCase() : name);
  const names = new Set(imported.map((name) => fold(basename(name))).flatMap((name) => [name, `lib${name}`]));
  const isImported = (name: string): boolean =>
    names.has(name) || names.has(name.replace(library, '')) || names.has(name.replace(/(\.\d+)+$/, ''));

  const libraries = nearby.filter((path) => library.test(path));
  const picked = new Set(libraries.filter((path) => isImported(fold(basename(path)))));
  for (const path of picked) {
    const content = fold(readFileSync(path, 'latin1'));
    for (const other of libraries) if (content.includes(`${fold(basename(other))}\0`)) picked.add(other);
  }
  return [...picked];
}
