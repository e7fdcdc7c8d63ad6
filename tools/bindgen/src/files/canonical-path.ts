import { existsSync, realpathSync } from 'node:fs';

/**
 * The one spelling of an absolute path by which it can be compared with others. On Windows, a file
 * has many that differ only in case.
 */
export function canonicalPath(path: string): string {
  return process.platform === 'win32' && existsSync(path) ? realpathSync.native(path) : path;
}
