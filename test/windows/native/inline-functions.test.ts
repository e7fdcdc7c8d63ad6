import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { windowsRuntimes } from '../../harness/index.js';
import { DllProject } from './dll-project.js';

const HEADER = `
  #include <string.h>
  __declspec(dllimport) int __stdcall scale(int value, int factor);
  __declspec(dllimport) extern int base;
  int nameless(int value);
  int absent(void);
  static inline int __stdcall twice(int value) { return scale(value, 2) + base; }
  static inline double measure(const char *text) { return strlen(text) + nameless(1) * 0.5; }
  static inline long long third(long long value, long long by) { return value / by; }
  static inline int inner(void) { return absent(); }
  static inline int outer(void) { return inner() + 1; }
  #define SQUARE(x) scale(x, x)
`;
const SOURCE = `
  __declspec(dllexport) int __stdcall scale(int value, int factor) { return value * factor; }
  __declspec(dllexport) int base = 100;
  int nameless(int value) { return value + 2; }
`;
const FILES = { 'lib.h': HEADER, 'lib.c': SOURCE, 'lib.def': 'LIBRARY lib.dll\nEXPORTS\nnameless @9 NONAME\n' };
const options = { macros: { SQUARE: { params: ['int'], returns: 'int' } }, functions: { nameless: { ordinal: 9 } } };

test.each([
  ...windowsRuntimes.flatMap((runtime) => ['gnu', 'microsoft'].map((abi) => ({ runtime, abi, compiler: undefined }))),
  { runtime: 'win-x64', abi: 'gnu', compiler: 'clang' },
])('inline functions and macros are called through a shim: $runtime, $abi, compiler $compiler', async (build) => {
  const project = new DllProject(FILES);
  await project.build('lib.dll', ['lib.c', 'lib.def'], build);
  const { skipped, launch, directory, native } = await project.bind({ ...options, compiler: build.compiler });
  const reason = 'its shim does not link: the library does not export absent';
  expect(skipped).toEqual({ absent: expect.any(String), inner: reason, outer: reason });

  const again = await project.bind({ ...options, compiler: build.compiler });
  expect(readFileSync(join(again.directory, native.shim)).equals(readFileSync(join(directory, native.shim)))).toBe(
    true,
  );

  await using lib = await launch();
  expect([await lib.twice(4), await lib.measure('four'), await lib.SQUARE(7), await lib.nameless(1)]).toEqual([
    108, 5.5, 49, 3,
  ]);
  expect(await lib.third(3n << 40n, 3n)).toBe(1n << 40n);
});

test('with no compiler they are skipped, and the rest is bound', async () => {
  const project = new DllProject(FILES);
  await project.build('lib.dll', ['lib.c', 'lib.def'], { runtime: 'win-x86', abi: 'microsoft' });
  await expect(project.bind({ compiler: 'i686-w64-mingw32-gcc' })).rejects.toThrow(
    /cannot build for this DLL. Name clang/,
  );
  vi.stubEnv('PATH', '');
  const { members, skipped, native } = await project.bind().finally(() => vi.unstubAllEnvs());
  expect(skipped.twice).toBe('it is inline or a macro, so it needs a C compiler (clang and lld), and none was found');
  expect([Object.keys(members), native.shim]).toEqual([['scale', 'base'], '']);
});

test('one that would call an export by the wrong convention is skipped', async () => {
  const header = 'int scale(int value, int factor); static inline int twice(int value) { return scale(value, 2); }';
  const project = new DllProject({ 'lib.h': header, 'lib.c': SOURCE });
  await project.build('lib.dll', ['lib.c'], { runtime: 'win-x86' });
  expect((await project.bind()).skipped).toEqual({ twice: expect.stringContaining('not how the DLL has it') });
});
