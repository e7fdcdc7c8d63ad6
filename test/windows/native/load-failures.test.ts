import { copyFileSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { bindFixture, cache, compileDll, onWindows, root, scratchDirectory } from '../../harness/index.js';
import { windowsRuntimes } from '../../harness/windows.js';

const sources = join(cache, 'load-failures');

function write(name: string, text: string) {
  mkdirSync(sources, { recursive: true });
  writeFileSync(join(sources, name), text);
  return join(sources, name);
}

/** A new folder with copies of these files. Gives the path of the first copy. */
function folderWith(...files: string[]) {
  const folder = join(scratchDirectory(), 'vendör');
  mkdirSync(folder);
  for (const file of files) copyFileSync(file, join(folder, basename(file)));
  return join(folder, basename(files[0]));
}

describe.each(windowsRuntimes)('on %s', (runtime) => {
  const otherRuntime = windowsRuntimes.find((each) => each !== runtime);
  const inner = (name: string, width = runtime) =>
    compileDll(name, [write('inner.c', 'int inner(void) { return 42; }')], { runtime: width });
  const outer = (name: string, dependency: string) =>
    compileDll(name, [write('outer.c', 'int inner(void); int outer(void) { return inner(); }'), dependency], {
      runtime,
    });

  let binding: Awaited<ReturnType<typeof bindFixture>>;
  let library: string;
  let dependency: string;
  beforeAll(async () => {
    dependency = await inner('driver');
    library = await outer('needs-driver', dependency);
    binding = await bindFixture(`loading-${runtime}`, { headers: [write('outer.h', 'int outer(void);')], library });
  });

  const expectRefusal = (file: string, message: RegExp) =>
    expect(binding.launch({ ...onWindows, library: file })).rejects.toMatchObject({
      code: 'unavailable',
      message: expect.stringMatching(message),
    });

  test('a dependency is found beside the DLL', async () => {
    await using lib = await binding.launch({ ...onWindows, library: folderWith(library, dependency) });
    expect(await lib.outer()).toBe(42);
  });

  test('a missing dependency is named, and so is one of the wrong width', async () => {
    await expectRefusal(folderWith(library), /needs-driver\.dll: its dependency driver\.dll is missing.*beside/);
    const mixed = folderWith(library, await inner('driver', otherRuntime));
    await expectRefusal(mixed, /its dependency .*driver\.dll is built for another processor/);
  });

  test('a missing Visual C++ runtime says what to install', async () => {
    // Wine has every real one, so this is a version that does not exist.
    const file = folderWith(await outer('needs-runtime', await inner('vcruntime990')));
    await expectRefusal(file, new RegExp(`vcruntime990\\.dll is missing.*Redistributable for ${runtime.slice(4)}`));
  });

  test.each([
    ['refuses', 'return FALSE;'],
    ['crashes', 'return *(volatile int *)0;'],
  ])('a DllMain that %s is named as the cause', async (how, body) => {
    const source = `#include <windows.h>
      BOOL WINAPI DllMain(HINSTANCE module, DWORD reason, void *reserved) { ${body} }
      int outer(void) { return 1; }`;
    const file = await compileDll(`main-${how}`, [write(`main-${how}.c`, source)], { runtime });
    await expectRefusal(file, new RegExp(`main-${how}\\.dll: its DllMain.*drivers and files`));
  });

  test('a file that is not a DLL of this width says what it is', async () => {
    await expectRefusal(
      await inner('driver', otherRuntime),
      /driver\.dll: .*it is (32|64)-bit.*binding is (32|64)-bit/,
    );
    await expectRefusal(join(root, 'apps/host-dotnet/dist/Google.Protobuf.dll'), /a \.NET assembly.*--assembly/);
    await expectRefusal(write('notes.dll', 'some text'), /notes\.dll: it is not a Windows DLL/);
    await expectRefusal(join(sources, 'absent.dll'), /absent\.dll: the file is missing/);
    const cut = folderWith(dependency);
    writeFileSync(cut, readFileSync(dependency).subarray(0, 3000));
    await expectRefusal(cut, /cut short/);
  });
});
