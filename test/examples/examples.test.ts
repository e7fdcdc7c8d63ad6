import { cpSync, existsSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { compile, compilers } from '../harness/compilers.js';
import { root, run, runCli, runNode, scratchDirectory } from '../harness/index.js';

/** What each example's `main.ts` must print. */
const outputs: Record<string, RegExp> = {
  events: /draft.txt is now final.txt/,
  'hello-c': /crc32 of '123456789' is 3421780262\n.*Node inflates them back: true/,
  'hello-cpp': /has 6 seats\nOn board: Kai\nOn board: Leilani\n.*<paddler>Leilani<\/paddler>/,
  'hello-dotnet': /40 °C\n.*60 °C\n.*80 °C\n.*100 °C\n.*rejects with System.ArgumentOutOfRangeException/,
  'monte-carlo': /^200000 paths: .*\n2000000 paths: .*The price is 10\.4\d+ ± 0\.010/s,
  nuget: /<del>Ten<\/del>.*level 1 is on line 1\n.*level 2 is on line 5/s,
  sidecar: /A launched host says that the CRC-32 is cbf43926/,
  sqlite: /row 2 of boats changed\nHŌKŪLEʻA! flies 0 127 255\n.*status 1: .*no such table: canoes/s,
};

/** These also run under `outrigger check`. */
const NATIVE = ['hello-c', 'hello-cpp', 'monte-carlo', 'sidecar', 'sqlite'];

/** `test/windows/native` runs this one, since it needs MinGW and Wine. */
const FOR_WINDOWS = 'windows-dll';

const examples = readdirSync(join(root, 'examples'), { withFileTypes: true })
  .filter((entry) => entry.isDirectory() && entry.name !== FOR_WINDOWS)
  .map(({ name }) => name);

test.each(examples)('examples/%s binds, compiles and runs', async (name) => {
  expect(outputs).toHaveProperty([name]);
  const cwd = scratchDirectory();
  cpSync(join(root, 'examples', name), cwd, {
    recursive: true,
    filter: (path) => !/[\\/](bindings|bin|obj)$/.test(path),
  });
  if (existsSync(join(cwd, 'Makefile'))) expect(await run('make', [], { cwd })).toMatchObject({ code: 0 });
  expect(await runCli(['bind'], { cwd })).toMatchObject({ code: 0 });
  expect(await compile(compilers['TypeScript 7'], cwd, ['main.ts', 'outrigger.config.ts'])).toBe('');
  expect(await runNode(['--import', 'tsx', 'main.ts'], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringMatching(outputs[name]),
  });
  if (!NATIVE.includes(name)) return;
  expect(await runCli(['check', '--', process.execPath, '--import', 'tsx', 'main.ts'], { cwd })).toMatchObject({
    code: 0,
    stdout: expect.stringContaining('outrigger check: no findings in'),
  });
});
