import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { compileDll, root, run, runCli, windowsRuntimes } from '../../harness/index.js';
import { DllProject } from './dll-project.js';

const HEADER = { 'lib.h': 'int answer(void);' };
const SOURCE = '__declspec(dllexport) int answer(void) { return 42; }';
const dlls: Record<string, string> = {};

beforeAll(async () => {
  const source = join(root, 'test/windows/fixtures/answer.c');
  for (const runtime of windowsRuntimes) {
    for (const abi of ['gnu', 'microsoft'])
      dlls[`${runtime} ${abi}`] = await compileDll('answer', [source], { runtime, abi });
  }
});

test.each([
  [
    'win-x86 gnu',
    { architecture: 'ia32', target: { system: 'win32', abi: 0, pointerSize: 4, longSize: 4, wcharSize: 2 } },
  ],
  ['win-x86 microsoft', { architecture: 'ia32', target: { abi: 1 } }],
  ['win-x64 gnu', { architecture: 'x64', target: { abi: 0, pointerSize: 8, longSize: 4, wcharSize: 2 } }],
  ['win-x64 microsoft', { architecture: 'x64', target: { abi: 1 } }],
])('a DLL built for %s gives the target', async (build, expected) => {
  const { native, warnings } = await new DllProject(HEADER).bind({ library: dlls[build] });
  expect(native).toMatchObject(expected);
  expect(warnings).toEqual([]);
});

test.each([
  { library: './vendor/Player.dll' },
  { library: '.\\VENDOR\\player.DLL' },
  { library: 'vendor/Player' },
  { library: 'player', flags: ['-Lvendor'] },
])("a DLL named by %o goes by its path from the binding's folder", async (options) => {
  const project = new DllProject(HEADER);
  project.copy(dlls['win-x86 gnu'], 'vendor/Player.dll');
  expect((await project.bind(options)).native.libraries).toEqual(['../../vendor/Player.dll']);
});

test("a system DLL goes by its bare name, in the width of the user's DLL", async () => {
  const { native } = await new DllProject(HEADER).bind({ library: ['KERNEL32', dlls['win-x86 gnu']] });
  expect(native).toMatchObject({ architecture: 'ia32', libraries: ['kernel32.dll', expect.stringMatching(/answer/)] });
});

test('the command line takes --runtime, --abi and --encoding', async () => {
  const { folder } = new DllProject({ 'lib.h': 'unsigned long __stdcall GetTickCount(void);' });
  const flags = ['--library', 'kernel32', '--runtime', 'win-x86', '--abi', 'gnu', '--encoding', 'shift_jis'];
  const { code, stdout } = await runCli(['bind', 'kernel', '--header', 'lib.h', ...flags], { cwd: folder });
  expect([code, stdout]).toEqual([0, expect.stringContaining('bound 1 member')]);
  const { native } = JSON.parse(readFileSync(join(folder, 'bindings/kernel/contract.json'), 'utf8'));
  expect(native).toMatchObject({ libraries: ['kernel32.dll'], architecture: 'ia32', codePage: 932 });
  expect(native.target.abi).toBeUndefined();
});

test('each wrong file is refused, with its name and the remedy', async () => {
  const project = new DllProject({
    ...HEADER,
    'main.c': 'int main(void) { return 0; }',
    'lib.def': 'LIBRARY Player.dll\nEXPORTS\nanswer\n',
  });
  const { folder } = project;
  const whole = readFileSync(project.copy(dlls['win-x86 gnu'], 'narrow.dll'));
  project.copy(dlls['win-x64 gnu'], 'wide.dll');
  project.copy(join(root, 'node_modules/node-api-dotnet/net472/Microsoft.JavaScript.NodeApi.dll'), 'Managed.dll');
  writeFileSync(join(folder, 'cut.dll'), whole.subarray(0, 2000));
  writeFileSync(join(folder, 'libother.so'), '\x7fELF'.padEnd(64, '\0'));
  await run('i686-w64-mingw32-gcc', ['main.c', '-o', 'demo.exe'], { cwd: folder });
  await run('i686-w64-mingw32-dlltool', ['-d', 'lib.def', '-l', 'Player.lib'], { cwd: folder });

  for (const [options, message] of [
    [{ library: 'narrow.dll', runtime: 'win-x64' }, /narrow.dll is 32-bit.*runtime is win-x64.*--runtime win-x86/],
    [{ library: ['narrow.dll', 'wide.dll'] }, /wide.dll is 64-bit.*narrow.dll is 32-bit.*a binding for each/],
    [{ library: ['narrow.dll', './libother.so'] }, /libother.so is a Linux library.*separate binding/],
    [{ library: 'Managed.dll' }, /Managed.dll is a .NET assembly.*--assembly/],
    [{ library: 'Player.lib' }, /Player.lib is an import library.*such as Player.dll/],
    [{ library: './demo.exe' }, /demo.exe is a program, not a DLL. Name the DLL/],
    [{ library: 'cut.dll' }, /cut.dll is a Windows library that cannot be read: it ends before.*intact/],
    [{ library: './narow.dll' }, /there is no file .*narow.dll. Did you mean 'narrow.dll'/],
    [{ library: 'kernel23', runtime: 'win-x86' }, /'kernel23' was not found. Did you mean 'kernel32.dll'/],
    [{ library: 'narrow.dll', encoding: 'klingon' }, /encoding 'klingon' is not known. Give a code page/],
  ] as const) {
    await expect(project.bind(options), JSON.stringify(options)).rejects.toThrow(message);
  }
});

test('C++ in a DLL is refused, with the way around it', async () => {
  const project = new DllProject({ 'lib.h': 'class Player { public: int Play(); };' });
  const binding = project.bind({ library: dlls['win-x86 gnu'], language: 'c++' });
  await expect(binding).rejects.toThrow(/answer.dll.*not supported yet.*extern "C"/s);
});

test.runIf(process.platform === 'linux')('on Linux, a system DLL needs --runtime', async () => {
  await expect(new DllProject(HEADER).bind({ library: 'kernel32' })).rejects.toThrow(/add --runtime win-x86/);
});

test('a dependency that is missing, or of the wrong width, is a warning', async () => {
  const project = new DllProject({
    ...HEADER,
    'lib.c': `int helper(void), newer(void); __declspec(dllexport) int both(void) { return helper() + newer(); } ${SOURCE}`,
    'helper.def': 'LIBRARY Helper.dll\nEXPORTS\nhelper\n',
    'newer.def': 'LIBRARY vcruntime990.dll\nEXPORTS\nnewer\n',
  });
  for (const name of ['helper', 'newer']) {
    await run('i686-w64-mingw32-dlltool', ['-d', `${name}.def`, '-l', `${name}.a`], { cwd: project.folder });
  }
  await project.build('lib.dll', ['lib.c', 'helper.a', 'newer.a'], { runtime: 'win-x86' });
  const { code, stderr } = await runCli(['bind', 'lib', '--header', 'lib.h', '--library', 'lib.dll'], {
    cwd: project.folder,
  });
  expect(code).toBe(0);
  expect(stderr).toMatch(
    /warning: .*lib.dll needs Helper.dll, which was not found. Put a 32-bit \(x86\) Helper.dll beside it/,
  );
  expect(stderr).toMatch(/warning: .*needs vcruntime990.dll.*Install the 32-bit \(x86\) Visual C\+\+ Redistributable/);

  project.copy(dlls['win-x64 gnu'], 'HELPER.DLL');
  expect((await project.bind()).warnings.join()).toMatch(/HELPER.DLL is 64-bit \(x64\). Replace it/);
  project.copy(dlls['win-x86 gnu'], 'HELPER.DLL');
  expect((await project.bind()).warnings).toEqual([expect.stringContaining('vcruntime990.dll')]);
});
