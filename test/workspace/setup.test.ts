import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, runNode, scratchDirectory } from '../harness/index.js';

/** A PATH that has no compiler and no .NET, and whose dpkg says that only these packages are installed. */
function bareMachine(installed: readonly string[], env = {}) {
  const folder = scratchDirectory();
  const lines = installed.map((name) => `echo '${name} installed'`);
  writeFileSync(join(folder, 'dpkg-query'), ['#!/bin/sh', ...lines].join('\n'), { mode: 0o755 });
  symlinkSync(process.execPath, join(folder, 'node'));
  return { env: { PATH: folder, OUTRIGGER_NO_SYSTEM_INSTALL: '1', ...env } };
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

/** What a script says is missing on a bare machine that has the .NET SDK. */
async function complaintOf(script: string, installed: readonly string[] = [], env = {}) {
  const machine = bareMachine(installed, env);
  writeFileSync(join(machine.env.PATH, 'dotnet'), '#!/bin/sh\necho 10.0.100', { mode: 0o755 });
  const { code, stderr } = await runNode([join(root, 'tools/setup/src', script)], machine);
  expect(code).toBe(1);
  expect(stderr).toContain('sudo apt-get install');
  return stderr;
}

test.each(['start.mjs', 'test.mjs'])('%s needs neither MinGW nor Wine', async (script) => {
  expect(await complaintOf(script)).not.toMatch(/mingw|wine|i386/);
});

test('the Windows tests need the i386 architecture, until the 32-bit Wine is installed', async () => {
  expect(await complaintOf('test-windows.mjs')).toMatch(
    /sudo dpkg --add-architecture i386 && sudo apt-get update && .* g\+\+-mingw-w64-i686-posix .* wine32:i386/,
  );
  expect(await complaintOf('test-windows.mjs', ['wine32'])).not.toContain('i386');
});

test('packing needs MinGW but not Wine, and neither if it leaves the Windows hosts out', async () => {
  const whole = await complaintOf('prepare.mjs', [], { npm_command: 'pack' });
  expect(whole).toContain('g++-mingw-w64-x86-64-posix g++-mingw-w64-i686-posix');
  expect(whole).not.toContain('wine');
  const partial = await complaintOf('prepare.mjs', [], { npm_command: 'pack', OUTRIGGER_NO_WINDOWS_HOSTS: '1' });
  expect(partial).not.toContain('mingw');
});

test('packing with --ignore-scripts needs nothing', async () => {
  const machine = bareMachine([], { npm_command: 'pack', npm_config_ignore_scripts: 'true' });
  expect(await runNode([join(root, 'tools/setup/src/prepare.mjs')], machine)).toMatchObject({ code: 0, stderr: '' });
});
