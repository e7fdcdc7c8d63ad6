import { existsSync, realpathSync } from 'node:fs';

/**
 * The one spelling of an absolute path by which it can be compared with others. On Windows, a file
 * has many that differ only in case. A link is not followed, so that it stays in its folder.
 */
export function canonicalPath(path: string): string {
  if (process.platform !== 'win32' || !existsSync(path)) return path;
  const real = realpathSync.native(path);
  return real.toLowerCase() === path.toLowerCase() ? real : path;
}
