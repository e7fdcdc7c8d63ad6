import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { entriesOf } from './folder-entries.js';

/**
 * Finds a file or a folder as Windows would, on any system: the path may have backslashes, and the
 * wrong case. A path that exists as it is written takes precedence. Returns the absolute path.
 */
export function findPath(baseDirectory: string, written: string): string | undefined {
  const exact = resolve(baseDirectory, written);
  return existsSync(exact) ? exact : inAnyCase(resolve(baseDirectory, written.replaceAll('\\', '/')));
}

function inAnyCase(path: string): string | undefined {
  if (existsSync(path)) return path;
  const folder = dirname(path) === path ? undefined : inAnyCase(dirname(path));
  if (folder === undefined) return undefined;
  const wanted = basename(path);
  const entries = entriesOf(folder).filter((entry) => entry.toLowerCase() === wanted.toLowerCase());
  const found = entries.includes(wanted) ? wanted : entries[0];
  return found && join(folder, found);
}
