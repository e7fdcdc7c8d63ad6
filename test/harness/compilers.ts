import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';
import { root } from './paths.js';
import { runNode } from './run.js';

/** TypeScript 5 is the copy that are-the-types-wrong depends on: installing a second one would clash over `tsc`. */
export const compilers = {
  'TypeScript 7': join(root, 'node_modules/typescript/bin/tsc'),
  'TypeScript 5': createRequire(join(root, 'node_modules/@arethetypeswrong/core/')).resolve('typescript/bin/tsc'),
};

/** Compiles these files of a folder as strictly as a user might, declarations included. Gives the complaints. */
export async function compile(compiler: string, folder: string, files: readonly string[]): Promise<string> {
  const compilerOptions = {
    strict: true,
    exactOptionalPropertyTypes: true,
    noEmit: true,
    target: 'es2022',
    lib: ['es2022'],
    module: 'nodenext',
    types: [],
  };
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions, files }));
  const { code, stdout, stderr } = await runNode([compiler, '-p', '.', '--pretty', 'false'], { cwd: folder });
  return code === 0 ? '' : stdout + stderr || `tsc exited with ${code}`;
}
