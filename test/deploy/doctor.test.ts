import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runCli } from '../harness/index.js';
import { shortDirectory } from './start-server.js';

const doctor = (args: string[], env = {}) => runCli(['doctor', ...args], { env: { ...process.env, ...env } });
const all = ['libclang', 'C compiler', 'C++ compiler', 'native host', '.NET runtime', '.NET SDK', '.NET host'];

test('doctor finds all that the set-up installs', async () => {
  const { code, stdout } = await doctor(['--json']);
  expect(JSON.parse(stdout)).toEqual(all.map((name) => ({ name, ok: true, detail: expect.any(String) })));
  expect(code).toBe(0);
});

test('doctor gives a remedy for each thing that is missing', async () => {
  const empty = shortDirectory();
  const names = ['OUTRIGGER_LIBCLANG', 'OUTRIGGER_NATIVE_HOST', 'OUTRIGGER_DOTNET_HOST', 'CC', 'CXX'];
  const env = {
    PATH: empty,
    HOME: empty,
    DOTNET_ROOT: empty,
    ...Object.fromEntries(names.map((name) => [name, `${empty}/none`])),
  };
  const { code, stdout } = await doctor(['--json'], env);
  const remedy = expect.stringMatching(/Install/);
  expect(JSON.parse(stdout)).toEqual(all.map((name) => ({ name, ok: false, detail: expect.any(String), remedy })));
  expect(code).toBe(1);
});

test('doctor checks only what the named language needs', async () => {
  expect(await doctor(['c'], { CXX: 'false' })).toMatchObject({ code: 0 });
  expect(await doctor(['c++'], { CXX: 'false' })).toMatchObject({
    code: 1,
    stdout: expect.stringMatching(/missing +C\+\+ compiler +false ended with 1.*\n +Remedy: .*apt-get install g\+\+/),
  });
});

test('on Windows, doctor asks only for libclang, and says exactly how to get it', async () => {
  const folder = shortDirectory();
  const host = join(folder, 'outrigger-host.exe');
  writeFileSync(host, '#!/bin/sh\nexit 78\n', { mode: 0o755 });
  const preload = join(folder, 'pretend.cjs');
  writeFileSync(preload, "Object.defineProperty(process, 'platform', { value: 'win32' });");
  const { stdout } = await doctor(['--json'], {
    NODE_OPTIONS: `--require ${preload}`,
    OUTRIGGER_LIBCLANG: join(folder, 'none'),
    OUTRIGGER_NATIVE_HOST_WIN_X64: host,
    OUTRIGGER_NATIVE_HOST_WIN_X86: host,
  });
  const findings = JSON.parse(stdout);
  expect(findings.filter(({ ok, optional }) => !ok && !optional)).toMatchObject([
    { name: 'libclang', remedy: expect.stringMatching(/no compiler, and no \.NET.*winget install LLVM\.LLVM/s) },
  ]);
  expect(findings.filter(({ ok }) => ok).map(({ name }) => name)).toEqual(['win-x64 host', 'win-x86 host']);
});
