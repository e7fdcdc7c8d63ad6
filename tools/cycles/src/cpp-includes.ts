import { readFileSync } from 'node:fs';
import { join, posix } from 'node:path';
import type { Dependency } from './dependency.js';
import { sourceFiles } from './source-files.js';

/** The `#include` lines between the C++ files below a folder, which is also their include path. */
export function readIncludes(folder: string): Dependency[] {
  const files = sourceFiles(folder, /(?<![._]test)\.(h|cpp)$/);
  return files.flatMap((file) => {
    const code = readFileSync(join(folder, file), 'utf8');
    return [...code.matchAll(/^\s*#\s*include\s*["<](.+?)[">]/gm)].flatMap(([, name = '']) => {
      // A compiler looks beside the including file first, and then on the include path.
      const header = [posix.join(posix.dirname(file), name), name].find((path) => files.includes(path));
      if (!header) return [];
      return { from: file.split('/'), to: header.split('/'), description: `${file} includes ${header}` };
    });
  });
}
