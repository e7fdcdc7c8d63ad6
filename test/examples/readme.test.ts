import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile, compilers } from '../harness/compilers.js';
import { root, runCli, runNode, scratchDirectory } from '../harness/index.js';

test("the README's commands run, and its programs print what their comments say", { timeout: 600_000 }, async () => {
  const cwd = scratchDirectory();
  const blocks = [...readFileSync(join(root, 'README.md'), 'utf8').matchAll(/^```(\w*)\n(.*?)^```/gms)];
  expect(new Set(blocks.map(([, language]) => language))).toEqual(new Set(['sh', 'ts']));
  for (const [, language, code] of blocks) {
    if (language === 'sh') {
      for (const [, command] of code.matchAll(/^npx outrigger (.+)$/gm)) {
        expect(await runCli(command.split(' '), { cwd })).toMatchObject({ code: 0 });
      }
      continue;
    }
    writeFileSync(join(cwd, 'main.ts'), code);
    expect(await compile(compilers['TypeScript 7'], cwd, ['main.ts'])).toBe('');
    const { stdout, stderr } = await runNode(['--import', 'tsx', 'main.ts'], {
      cwd,
    });
    const promised = [...code.matchAll(/^console\.log.* \/\/ (.+)$/gm)].map(([, line]) => line);
    expect(stdout.trim().split(/\n+/), stderr).toEqual(promised);
  }
});
