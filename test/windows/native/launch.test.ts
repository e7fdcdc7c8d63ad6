import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { bindFixture, onWindows, runCli, scratchDirectory, windowsPath } from '../../harness/index.js';
import { useRegistry } from './registry.js';

const binding = useRegistry('win-x86');
const launch = (options = {}) => binding.launch({ ...onWindows, stdio: 'ignore', ...options });
const refusal = (launching) => launching.then((client) => client.$close()).catch((error) => error);
const unavailable = (message: RegExp) => ({ code: 'unavailable', message: expect.stringMatching(message) });

test("`library` takes this machine's path or Windows' own, with spaces and any letters", async () => {
  const folder = join(scratchDirectory(), 'Program Files (x86)', 'Jürgen 日本');
  const library = join(folder, 'registry.dll');
  mkdirSync(folder, { recursive: true });
  cpSync(binding.library, library);
  for (const path of [library, windowsPath(library)]) {
    await using client = await launch({ library: path, env: { LC_ALL: 'C' } });
    expect(await client.PointerSize()).toBe(4);
  }
});

test('a `runtime` that the binding was not made for, and an unknown `encoding`, are refused', async () => {
  expect(await refusal(launch({ runtime: 'win-x64' }))).toMatchObject(unavailable(/made for win-x86.*win-x64/));
  expect(await refusal(launch({ encoding: 'klingon' }))).toMatchObject({
    code: 'invalid_argument',
    parameter: 'encoding',
  });
});

test('a variable that names a missing host is named', async () => {
  vi.stubEnv('OUTRIGGER_NATIVE_HOST_WIN_X86', join(scratchDirectory(), 'absent.exe'));
  onTestFinished(() => void vi.unstubAllEnvs());
  expect(await refusal(launch())).toMatchObject(unavailable(/OUTRIGGER_NATIVE_HOST_WIN_X86 names .*absent\.exe/));
});

test("a crash has the exception's whole code, and its meaning", async () => {
  await using client = await launch({ runtime: 'win-x86' });
  for (const [exitCode, words] of [
    [0xe06d7363, '0xE06D7363 (an uncaught C++ exception)'],
    [0xc0000374, '0xC0000374 (heap corruption)'],
    // Wine keeps only the low byte of an exit code, which would make this one look like success.
    [0xe0000100, '0xE0000100 (an unhandled exception)'],
  ]) {
    const message = expect.stringContaining(`${words} while running Throw`);
    await expect(client.Throw(exitCode)).rejects.toMatchObject({ code: 'crashed', member: 'Throw', exitCode, message });
  }
});

test('`doctor windows` finds all that a DLL needs', async () => {
  const { code, stdout } = await runCli(['doctor', 'windows', '--json']);
  const names = ['libclang', ...(onWindows.command ? ['Wine'] : []), 'win-x64 host', 'win-x86 host'];
  expect(JSON.parse(stdout)).toMatchObject(names.map((name) => ({ name, ok: true })));
  expect(code).toBe(0);
});

describe.skipIf(process.platform === 'win32')('elsewhere than on Windows', () => {
  /** A folder with a `wine` that acts as one does without its 32-bit half: it only exits. */
  function folderWithBrokenWine() {
    const folder = scratchDirectory();
    writeFileSync(join(folder, 'wine'), '#!/bin/sh\nexit 1\n', { mode: 0o755 });
    return folder;
  }

  test('a DLL needs Wine', async () => {
    expect(await refusal(binding.launch())).toMatchObject(unavailable(/Windows DLL \(win-x86\).*command: \['wine'\]/));
    const absent = join(scratchDirectory(), 'wine');
    expect(await refusal(launch({ command: [absent] }))).toMatchObject(unavailable(/cannot be run.*apt-get install/));
  });

  test('a Wine that cannot run a 32-bit host gets the remedy from launch, serve and doctor', async () => {
    const folder = folderWithBrokenWine();
    const wine = join(folder, 'wine');
    expect(await refusal(launch({ command: [wine] }))).toMatchObject(unavailable(/wine32:i386/));

    const env = { ...process.env, OUTRIGGER_TOKEN: 'token', PATH: `${folder}:${process.env.PATH}` };
    const served = await runCli(['serve', binding.directory, '--listen', '127.0.0.1:0', '--command', wine], { env });
    expect(served).toMatchObject({ code: 78, stderr: expect.stringContaining('wine32:i386') });
    const examined = await runCli(['doctor', 'windows'], { env });
    expect(examined).toMatchObject({
      code: 1,
      stdout: expect.stringMatching(/missing +win-x86 host.*\n.*wine32:i386/),
    });
  });

  test('a Linux library is not run under Wine', async () => {
    const zlib = await bindFixture('zlib', { headers: ['zlib.h'], library: 'z' });
    for (const options of [{ command: ['wine'] }, { runtime: 'win-x64' }]) {
      expect(await refusal(zlib.launch(options))).toMatchObject(unavailable(/made for a Linux library/));
    }
  });
});
