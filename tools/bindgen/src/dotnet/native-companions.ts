import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const LIBRARY = /\.(dll|dylib|so(\.\d+)*)$/;

/**
 * Picks the native libraries that some assemblies import, from the files near them, and then the
 * libraries that those link to. Every format stores the names of dependencies as plain text, so a
 * text search finds them.
 */
export function nativeCompanions(imported: readonly string[], nearby: readonly string[]): string[] {
  const names = new Set(imported.map(nameOf).flatMap((name) => [name, `lib${name}`]));
  const isImported = (name: string): boolean =>
    [name, name.replace(LIBRARY, ''), name.replace(/(\.\d+)+$/, '')].some((form) => names.has(form));

  const libraries = nearby.filter((path) => LIBRARY.test(nameOf(path)));
  const picked = new Set(libraries.filter((path) => isImported(nameOf(path))));
  for (const path of picked) {
    const content = readFileSync(path, 'latin1').toLowerCase();
    for (const other of libraries) if (content.includes(`${nameOf(other)}\0`)) picked.add(other);
  }
  return [...picked];
}

/** Whether there are native libraries, and all of them are for this runtime's system. */
export function isOnlyFor(runtime: string, libraries: readonly string[]): boolean {
  const own = extensionFor(runtime);
  return libraries.length > 0 && libraries.every((path) => own.test(nameOf(path)));
}

/** Matches the file names of the native libraries of a runtime's system. */
function extensionFor(runtime: string): RegExp {
  if (runtime.startsWith('win')) return /\.dll$/;
  if (runtime.startsWith('osx')) return /\.dylib$/;
  return /\.so(\.\d+)*$/;
}

/**
 * A file's name in lower case. Windows ignores case, and on other systems an extra file does no
 * harm.
 */
function nameOf(path: string): string {
  return basename(path).toLowerCase();
}
