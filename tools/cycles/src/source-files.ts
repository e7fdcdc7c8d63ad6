import { readdirSync } from 'node:fs';

/** The files below a folder whose paths match. Paths are relative to it, sorted, and use `/`. */
export function sourceFiles(folder: string, pattern: RegExp): string[] {
  return readdirSync(folder, { recursive: true, encoding: 'utf8' })
    .map((path) => path.replaceAll('\\', '/'))
    .filter((path) => pattern.test(path))
    .sort();
}
