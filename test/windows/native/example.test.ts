import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile, compilers } from '../../harness/compilers.js';
import { root, run, runCli, runNode, scratchDirectory } from '../../harness/index.js';

test('examples/windows-dll binds, compiles and runs', async () => {
  const cwd = scratchDirectory();
  cpSync(join(root, 'examples/windows-dll'), cwd, {
    recursive: true,
    filter: (path) => !/(bindings|\.dll)$/.test(path),
  });
  expect(await run('make', [], { cwd })).toMatchObject({ code: 0 });
  expect(await runCli(['bind'], { cwd })).toMatchObject({ code: 0 });
  expect(await compile(compilers['TypeScript 7'], cwd, ['main.ts', 'outrigger.config.ts'])).toBe('');
  expect(await runNode(['--import', 'tsx', 'main.ts'], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(/^settling at 266 g\n.*251 g\nThe Präzision 3000 reads 250 g\nCOM9: .*80070002/s),
  });
});
