import { describe, expect, test } from 'vitest';
import { CallingConvention } from '#client';
import { windowsRuntimes } from '../../harness/index.js';
import { DllProject } from './dll-project.js';

const x86 = { runtime: 'win-x86' };
const builds = windowsRuntimes.flatMap((runtime) => ['gnu', 'microsoft'].map((abi) => ({ runtime, abi })));

const CONVENTIONS = `
  #define API __declspec(dllexport)
  typedef int (__stdcall *Standard)(int first, double second);
  typedef int __fastcall Fast(int first, int second, int third);
  typedef struct { int (__stdcall *step)(int value); } Table;
  #pragma pack(push, 2)
  typedef struct { char tag; long count; unsigned char low : 3; unsigned int high : 5; __WCHAR_TYPE__ name[3]; } Packed;
  #pragma pack(pop)
  typedef union { struct { void *address; int after; }; long double real; } Mixed;
  API int __cdecl plain(int a, int b);
  API int __stdcall standard(char a, double b, long long c);
  API int __fastcall fast(int a, int b, int c);
  API int __stdcall repeat(Standard standard, Fast *fast, const Table *table);
  API Standard __stdcall subtractor(void);
  API Packed __stdcall grow(Packed packed);
  API long double __stdcall half(long double value);
  API int __stdcall size_of(int which);
  API int __stdcall is_special(void *handle);
  API extern int counter;
  API extern const int primes[];
  #define NO_HANDLE ((void *)(__INTPTR_TYPE__)-1)
  #define USER_KEY ((void *)(__UINTPTR_TYPE__)(long)0x80000001)
  #define LONG_FLAG 4L
`;
const CONVENTIONS_SOURCE = `
  #include "lib.h"
  int counter = 7;
  const int primes[] = {2, 3, 5};
  int __cdecl plain(int a, int b) { return a - b; }
  int __stdcall standard(char a, double b, long long c) { return a + (int)b * 10 + (int)(c >> 32) * 100; }
  int __fastcall fast(int a, int b, int c) { return a + b * 10 + c * 100; }
  int __stdcall repeat(Standard standard, Fast *fast, const Table *table) {
    int sum = 0;
    for (int i = 0; i < 20; i++) sum += standard(i, 0.5) + fast(i, 2, 3) + table->step(i);
    return sum;
  }
  static int __stdcall subtract(int first, double second) { return first - (int)second; }
  Standard __stdcall subtractor(void) { return subtract; }
  Packed __stdcall grow(Packed p) { p.tag++; p.count *= 2; p.low++; p.high++; p.name[0]++; return p; }
  long double __stdcall half(long double value) { return value / 2; }
  int __stdcall size_of(int which) { int sizes[] = {sizeof(Packed), sizeof(Mixed), sizeof(long), sizeof(void *)}; return sizes[which]; }
  int __stdcall is_special(void *handle) { return handle == NO_HANDLE ? 1 : handle == USER_KEY ? 2 : 0; }
`;

test.each(builds)('conventions, sizes and sentinels hold for $runtime and the $abi ABI', async (build) => {
  const project = new DllProject({ 'lib.h': CONVENTIONS, 'lib.c': CONVENTIONS_SOURCE });
  await project.build('lib.dll', ['lib.c'], build);
  const { members, skipped, contract, launch, load } = await project.bind();
  expect(skipped).toEqual({});
  const decorated = build.abi === 'gnu' ? 'standard@20' : '_standard@20';
  const symbols = build.runtime === 'win-x86' ? ['plain', decorated, '@fast@12'] : ['plain', 'standard', 'fast'];
  expect([members.plain.symbol, members.standard.symbol, members.fast.symbol]).toEqual(symbols);
  const callback = contract.types[members.repeat.signature.parameters[1].type].kind.value;
  expect(callback.parameters.map(({ name }) => name)).toEqual(['first', 'second', 'third']);

  await using lib = await launch();
  expect([await lib.plain(5, 3), await lib.standard(1, 2, 3n << 32n), await lib.fast(1, 2, 3)]).toEqual([2, 321, 321]);
  // Over 0 to 19, the three callbacks give 190 + 20, 190 + 120 and 380.
  const table = { step: (value) => 2 * value };
  expect(
    await lib.repeat(
      (a, b) => a + 2 * b,
      (a, b, c) => a + b * c,
      table,
    ),
  ).toBe(900);
  expect(await (await lib.subtractor())(9, 4)).toBe(5);
  const packed = { tag: 1, count: -21, low: 5, high: 17, name: [65, 66, 0] };
  expect(await lib.grow(packed)).toMatchObject({
    tag: 2,
    count: -42,
    low: 6,
    high: 18,
    name: Uint16Array.of(66, 66, 0),
  });
  expect(await lib.half(5)).toBe(2.5);
  expect(await lib.counter).toBe(7);
  expect([...(await (await lib.primes).$read(3))]).toEqual([2, 3, 5]);

  for (const [index, type] of ['Packed', 'Mixed', 'long', 'size_t'].entries()) {
    await using memory = await lib.$alloc(type);
    expect(await memory.$cast('uint8').$read(await lib.size_of(index)), type).toHaveLength(await lib.size_of(index));
    await expect(memory.$cast('uint8').$read((await lib.size_of(index)) + 1), type).rejects.toThrow();
  }
  const { NO_HANDLE, USER_KEY, LONG_FLAG } = await load();
  expect([await lib.is_special(NO_HANDLE), await lib.is_special(USER_KEY), LONG_FLAG]).toEqual([1, 2, 4]);
});

test.each(windowsRuntimes)('forwarded and nameless exports are called on %s', async (runtime) => {
  const project = new DllProject({
    'lib.h': 'int __stdcall length(const char *text); int hidden(int n); int shown(int n); int absent(void);',
    'lib.c': 'int hidden(int n) { return n + 1; } int shown(int n) { return n + 2; }',
    'lib.def': 'EXPORTS\nlength = kernel32.lstrlenA @3\nhidden @12 NONAME\nshown @4\n',
  });
  await project.build('lib.dll', ['lib.c', 'lib.def'], { runtime });
  expect((await project.bind()).skipped.hidden).toMatch(/exports with no name.*'ordinal' hint/);
  const hinting = (functions: object) => project.bind({ functions });
  await expect(hinting({ hidden: { ordinal: 13 } })).rejects.toThrow(
    /hidden.ordinal: there is no ordinal 13 in lib.dll/,
  );
  await expect(hinting({ hidden: { ordinal: 4 } })).rejects.toThrow(/ordinal 4 of lib.dll is shown/);
  await expect(hinting({ 'h*': { ordinal: 12 } })).rejects.toThrow(/name that function/);
  await expect(hinting({ hiden: { ordinal: 12 } })).rejects.toThrow(/no function that is bound matches 'hiden'/);

  await using lib = await (await hinting({ hidden: { ordinal: 12 } })).launch();
  expect([await lib.length('four'), await lib.hidden(1), await lib.shown(1)]).toEqual([4, 2, 3]);
});

describe('a header that disagrees with a 32-bit DLL', () => {
  const SOURCE = `
    #define API __declspec(dllexport)
    API int __stdcall add(int a, int b) { return a + b; }
    API int __fastcall quick(int a, int b) { return a - b; }
    API int __stdcall grown(int a, int b, int c) { return c; }
    API int __stdcall apply(int (__stdcall *f)(int)) { int sum = 0; for (int i = 0; i < 9; i++) sum += f(i); return sum; }
    API int _borland(int a) { return a + 1; }
    API int _pascalish(int a) { return a + 2; }
    API int _twin(void) { return 1; }
    API int level = 3;
  `;
  const HEADER = `
    int add(int a, int b);
    int __stdcall quick(int a, int b);
    int __stdcall grown(int a, int b);
    int apply(int (*f)(int));
    int borland(int a);
    int __stdcall pascalish(int a);
    int twin(void), _twin(void);
    int level(void);
    int __vectorcall vector(double a);
  `;

  test.each(['gnu', 'microsoft'])('is never called wrongly, for the %s ABI', async (abi) => {
    const vector = abi === 'microsoft' ? 'API int __vectorcall vector(double a) { return 0; }' : '';
    const project = new DllProject({ 'lib.h': HEADER, 'lib.c': SOURCE + vector });
    await project.build('lib.dll', ['lib.c'], { ...x86, abi });
    const { members, skipped } = await project.bind();
    expect(members.add.signature.convention).toBe(CallingConvention.STDCALL);
    expect(members.add.inferences).toEqual([expect.stringMatching(/__stdcall, since the DLL exports it as _?add@8/)]);
    expect(skipped).toEqual({
      grown: expect.stringMatching(/12 bytes of arguments, and the header declares 8/),
      apply: expect.stringMatching(/callbacks may be declared wrongly too/),
      pascalish: expect.stringMatching(/_pascalish, which is __cdecl, and the header says __stdcall/),
      twin: 'the library does not export it',
      level: expect.stringMatching(/the library exports a variable/),
      vector: expect.stringMatching(vector ? /__vectorcall/ : /does not export/),
    });
    await expect(project.bind({ functions: { add: { convention: 'cdecl' } } })).rejects.toThrow(/Remove the hint/);

    const apply = { convention: 'stdcall', params: { f: { convention: 'stdcall' } } };
    await using lib = await (await project.bind({ functions: { apply, pascalish: { convention: 'cdecl' } } })).launch();
    expect([await lib.add(2, 3), await lib.quick(7, 3), await lib.borland(1), await lib.pascalish(1)]).toEqual([
      5, 4, 2, 3,
    ]);
    expect(await lib.apply((n) => n)).toBe(36);
  });

  test('is put right by a hint, where the exports are not decorated', async () => {
    const project = new DllProject({
      'lib.h': 'int quick(int a, int b);\n#define Quick quick',
      'lib.c': '__declspec(dllexport) int __fastcall quick(int a, int b) { return a - b; }',
    });
    await project.build('lib.dll', ['lib.c'], { ...x86, flags: ['-Wl,--kill-at'] });
    await using lib = await (await project.bind({ functions: { quick: { convention: 'fastcall' } } })).launch();
    expect([await lib.quick(7, 3), await lib.Quick(7, 3)]).toEqual([4, 4]);
  });
});

test('a function that was compiled as C++ is skipped with that reason', async () => {
  const project = new DllProject({
    'lib.h': 'int twice(int n);',
    'lib.cc': '__declspec(dllexport) int twice(int n) { return 2 * n; }',
  });
  await project.build('lib.dll', ['lib.cc'], { ...x86, abi: 'microsoft' });
  expect((await project.bind()).skipped.twice).toContain('as C++ (?twice@@YAHH@Z)');
});

test('the same lengths are inferred in both widths', async () => {
  const header = '#include <stddef.h>\nint sized(const void *, size_t); int flagged(const void *, unsigned);';
  const project = new DllProject({
    'lib.h': header,
    'lib.c': 'int sized(void) { return 0; } int flagged(void) { return 0; }',
  });
  for (const runtime of windowsRuntimes) {
    await project.build('lib.dll', ['lib.c'], { runtime });
    const { members } = await project.bind();
    expect([members.sized.inferences, members.flagged.inferences]).toEqual([['arg1 is the length of arg0'], []]);
  }
});
