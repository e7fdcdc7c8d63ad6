import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import type { Dependency } from './dependency.js';
import { sourceFiles } from './source-files.js';

const tsc = join(import.meta.dirname, '../../../node_modules/typescript/bin/tsc');
const flags = [
  ...['--ignoreConfig', '--module', 'nodenext', '--allowJs', '--noLib'],
  ...['--noEmit', '--listFilesOnly', '--explainFiles'],
];

/**
 * The imports between the TypeScript and JavaScript files below a folder. Tests are left out, since
 * a test may use any layer.
 *
 * The compiler finds them, so every form of type import counts. dependency-cruiser cannot use
 * TypeScript 7, and its other parser, swc, misses most `import('…')` types.
 */
export function readImports(folder: string): Dependency[] {
  const files = sourceFiles(folder, /(?<!\.test)\.[cm]?[jt]s$/);
  if (files.length === 0) return [];
  const explanation = execFileSync(process.execPath, [tsc, ...flags, ...files], {
    cwd: folder,
    encoding: 'utf8',
    maxBuffer: Number.POSITIVE_INFINITY,
  });

  // Each file has a line, and under it an indented line for each reason that it was read.
  return explanation.split(/\r?\n(?=\S)/).flatMap((entry) => {
    const [imported = '', ...reasons] = entry.split(/\r?\n/);
    if (!files.includes(imported)) return [];
    const importers = new Set(reasons.map((reason) => /Imported via .* from file '(.+?)'/.exec(reason)?.[1]));
    return files
      .filter((file) => importers.has(file))
      .map((file) => ({ from: file.split('/'), to: imported.split('/'), description: `${file} imports ${imported}` }));
  });
}
