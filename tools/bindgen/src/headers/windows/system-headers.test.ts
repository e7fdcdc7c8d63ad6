import { mkdirSync, mkdtempSync, realpathSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, relative } from 'node:path';
import { expect, onTestFinished, test } from 'vitest';
import { findLibclang } from '../../clang/find-libclang.js';
import { windowsTarget } from '../../target/target.js';
import { systemHeadersFor } from './system-headers.js';

const STUDIO = 'Programs/Microsoft Visual Studio/2022/Community/VC/Tools';
const KIT = 'Programs86/Windows Kits/10/Include';

/** Makes empty files as on a Windows machine, and gives the variables that lead to them. */
function machine(files: string[]) {
  const root = realpathSync.native(mkdtempSync(join(tmpdir(), 'outrigger-machine-')));
  onTestFinished(() => rmSync(root, { recursive: true }));
  for (const file of files) {
    mkdirSync(dirname(join(root, file)), { recursive: true });
    writeFileSync(join(root, file), '');
  }
  const folders = {
    ProgramFiles: 'Programs',
    'ProgramFiles(x86)': 'Programs86',
    USERPROFILE: 'User',
    CONDA_PREFIX: 'conda',
    SystemDrive: '.',
    PATH: 'mingw/bin',
  };
  const env = Object.fromEntries(Object.entries(folders).map(([name, folder]) => [name, join(root, folder)]));
  const inside = (paths: readonly string[] = []) =>
    paths.filter((path) => path.startsWith(root)).map((path) => relative(root, path).replaceAll('\\', '/'));
  return { env, inside };
}

test("the newest whole SDK is preferred, except for MinGW's DLLs", () => {
  const { env, inside } = machine([
    ...['14.9.1', '14.38.2'].map((version) => `${STUDIO}/MSVC/${version}/include/vcruntime.h`),
    ...['10.0.9.0', '10.0.19041.0'].map((version) => `${KIT}/${version}/um/Windows.h`),
    ...['10.0.9.0', '10.0.19041.0', '10.0.22621.0'].map((version) => `${KIT}/${version}/ucrt/corecrt.h`),
    'mingw/include/_mingw_mac.h',
  ]);
  const [sdk, fallback] = systemHeadersFor(windowsTarget('win-x86', 'microsoft'), undefined, env);
  const parts = ['ucrt', 'shared', 'um'].map((part) => `${KIT}/10.0.19041.0/${part}`);
  expect(inside(sdk?.folders)).toEqual([`${STUDIO}/MSVC/14.38.2/include`, ...parts]);
  expect(fallback?.kind).toBe('built-in');
  const [mingw] = systemHeadersFor(windowsTarget('win-x86', 'gnu'), undefined, env);
  expect(inside(mingw?.folders)).toEqual(['mingw/include']);
});

test('with nothing installed, our own headers are used, and any other choice is refused', () => {
  const { env } = machine([]);
  const target = windowsTarget('win-x64', 'microsoft');
  expect(systemHeadersFor(target, undefined, env).map(({ kind }) => kind)).toEqual(['built-in']);
  expect(() => systemHeadersFor(target, 'sdk', env)).toThrow(/Install Visual Studio/);
  expect(() => systemHeadersFor(target, 'mingw', env)).toThrow(/Install mingw-w64/);
});

test('libclang is found where LLVM, Visual Studio, conda and NuGet put it', () => {
  const runtime = `win-${process.arch}`;
  const files = [
    'Programs/LLVM/bin/libclang.dll',
    `${STUDIO}/Llvm/${process.arch}/bin/libclang.dll`,
    'conda/Library/bin/libclang-13.dll',
    `User/.nuget/packages/libclang.runtime.${runtime}/21.1.8/runtimes/${runtime}/native/libclang.dll`,
  ];
  const { env, inside } = machine(files);
  expect(inside(findLibclang(env))).toEqual(files);
});
