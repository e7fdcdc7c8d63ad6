// Paths to DLLs are read by Windows's rules on every system, so that one config serves everywhere.
import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, type PlatformPath, resolve } from 'node:path';
import { unsortedEntriesOf } from '../../files/folder-entries.js';

/** Whether a library's name says where the file is, as opposed to being a name to search for. */
export function isPath(name: string): boolean {
  return /[\\/]|^[a-z]:/i.test(name);
}

/** Resolves a path in which either kind of slash separates folders. */
export function resolveSlashes(folder: string, path: string): string {
  return resolve(folder, path.replaceAll('\\', '/'));
}

/** Finds a file whatever the case of its name, and returns the path as it is on disk. */
export function findFile(path: string): string | undefined {
  const found = findEntry(path);
  return found && statSync(found, { throwIfNoEntry: false })?.isFile() ? found : undefined;
}

function findEntry(path: string): string | undefined {
  const parent = dirname(path);
  const folder = existsSync(parent) || parent === path ? parent : findEntry(parent);
  if (folder === undefined) return undefined;
  const name = basename(path);
  const matches = unsortedEntriesOf(folder).filter((each) => each.toLowerCase() === name.toLowerCase());
  if (matches.length > 0) return join(folder, matches.includes(name) ? name : (matches.sort()[0] as string));
  // A short name such as `PLAYER~1.DLL` is in no listing.
  return existsSync(join(folder, name)) ? join(folder, name) : undefined;
}

/**
 * The path that a contract stores for a DLL: from the binding's folder, with forward slashes. No
 * relative path leads to another drive, so such a DLL keeps its absolute one.
 */
export function storedPath(binding: string, dll: string, paths: PlatformPath): string {
  const isSameDrive = paths.parse(binding).root.toLowerCase() === paths.parse(dll).root.toLowerCase();
  const path = (isSameDrive ? paths.relative(binding, dll) : dll).replaceAll(paths.sep, '/');
  return !isSameDrive || path.startsWith('../') ? path : `./${path}`;
}
