import { readFileSync } from 'node:fs';
import { basename } from 'node:path';

const LIBRARY = /\.(dll|dylib|so(\.\d+)*)$/;

/**
 * Picks, from the files near some assemblies, the native libraries that they import, and then those that these
 * are linked to. A native library holds the file names of its dependencies as plain text, in every format.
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

/** Whether there are native libraries, and all are of this runtime's system. */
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

/** Windows ignores case, and elsewhere a file too many does no harm. */
function nameOf(path: string): string {
  return basename(path).toLowerCase();
}
