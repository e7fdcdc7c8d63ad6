import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, runNode, scratchDirectory } from '../harness/index.js';

/** A PATH that has no compiler and no .NET, and whose dpkg says that only these packages are installed. */
function bareMachine(installed: readonly string[]) {
  const folder = scratchDirectory();
  const lines = installed.map((name) => `echo '${name} installed'`);
  writeFileSync(join(folder, 'dpkg-query'), ['#!/bin/sh', ...lines].join('\n'), { mode: 0o755 });
  symlinkSync(process.execPath, join(folder, 'node'));
  return { env: { PATH: folder, OUTRIGGER_NO_SYSTEM_INSTALL: '1' } };
}

test('where set-up may not install, it prints the command for just what is missing', async () => {
  const { code, stderr } = await runNode(
    [join(root, 'tools/setup/src/start.mjs')],
    bareMachine(['cmake', 'libffi-dev']),
  );
  expect(code).toBe(1);
  const [, packages] = /sudo apt-get update && sudo apt-get install --yes --no-install-recommends (.*)/.exec(stderr);
  expect(packages.split(' ')).toEqual(expect.arrayContaining(['g++', 'libgrpc++-dev', 'zlib1g-dev']));
  expect(packages).not.toMatch(/cmake|libffi-dev|buildah|libgit2/);
});

test('the linters need the .NET SDK, and say where to get it', async () => {
  const { code, stderr } = await runNode([join(root, 'tools/setup/src/install.mjs'), 'lint'], bareMachine([]));
  expect(code).toBe(1);
  expect(stderr).toContain('https://dotnet.microsoft.com/download');
});
