import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { compile, compilers } from './compilers.js';
import { root } from './paths.js';
import { runCli, runNode } from './run.js';

/**
 * Runs the README's commands in a folder, and checks that its programs print what their comments say.
 * It takes the code blocks that have this word after their language: `windows`, or none.
 */
export async function runReadme(cwd: string, label = '') {
  const all = [...readFileSync(join(root, 'README.md'), 'utf8').matchAll(/^```(\w*) ?(\w*)\n(.*?)^```/gms)];
  expect(new Set(all.map(([, , word]) => word))).toEqual(new Set(['', 'windows']));
  const blocks = all.filter(([, , word]) => word === label);
  expect(new Set(blocks.map(([, language]) => language))).toEqual(new Set(['sh', 'ts']));
  for (const [, language, , code] of blocks) {
    if (language === 'sh') {
      for (const [, command] of code.matchAll(/^npx outrigger (.+)$/gm)) {
        expect(await runCli(command.split(' '), { cwd })).toMatchObject({ code: 0 });
      }
      continue;
    }
    writeFileSync(join(cwd, 'main.ts'), code);
    expect(await compile(compilers['TypeScript 7'], cwd, ['main.ts'])).toBe('');
    if (process.platform === 'win32') writeFileSync(join(cwd, 'main.ts'), code.replace("{ command: ['wine'] }", ''));
    const { stdout, stderr } = await runNode(['--import', 'tsx', 'main.ts'], { cwd });
    const promised = [...code.matchAll(/^console\.log.* \/\/ (.+)$/gm)].map(([, line]) => line);
    expect(stdout.trim().split(/\n+/), stderr).toEqual(promised);
  }
}
