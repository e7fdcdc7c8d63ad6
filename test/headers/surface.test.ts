import { expect, test } from 'vitest';
import { bindIn, project, readHeader, stubLibrary } from './read-header.js';

test("an umbrella header gives the library's parts, and neither libc nor another library", async () => {
  const folder = project({
    'include/kit.h':
      '#include <stdio.h>\n#include <limits.h>\n#include <zlib.h>\n#include <kit/a.h>\n#include "kit/b.h"\n',
    'include/kit/a.h': '#include <kit/version.h>\nint kit_a(FILE *file);\nint kit_absent(void);\n',
    'include/kit/b.h': 'int kit_b(z_stream *stream);\nenum { KIT_ON = 1 };\n',
    'include/kit/version.h': '#define KIT_VERSION 3\n',
  });
  const library = await stubLibrary(folder, ['kit_a', 'kit_b'], 'libkit.so', ['-Wl,--no-as-needed', '-lz']);
  const { names, constants, skipped } = await bindIn(folder, { headers: ['kit.h'], includeDirs: ['include'], library });
  expect(names).toEqual(['kit_a', 'kit_b']);
  expect(constants).toEqual({ KIT_ON: 1, KIT_VERSION: 3 });
  expect(skipped).toEqual({ kit_absent: 'the library does not export it' });
});

test("a system header gives what it keeps in the C library's private headers", async () => {
  const { names, constants } = await bindIn(project({}), { headers: ['math.h', 'fcntl.h'], library: ['m', 'c'] });
  expect(names).toEqual(expect.arrayContaining(['cos', 'open']));
  expect(constants).toMatchObject({ M_PI: Math.PI, O_RDONLY: 0 });
});

test('include and exclude narrow the surface, and what a hint calls stays out of sight', async () => {
  const header =
    'struct s; struct s *f_new(void); void f_end(struct s *); void f_old(void); void f1(void);\n#define f_MAX 1\n#define OTHER 2\n';
  const { names, constants, contract } = await readHeader(header, {
    include: ['f_*'],
    exclude: ['f_o??', 'f_end'],
    handles: { s: { release: 'f_end' } },
  });
  expect(names).toEqual(['f_new']);
  expect(constants).toEqual({ f_MAX: 1 });
  expect(contract.members.find(({ name }) => name === 'f_end')).toMatchObject({ hidden: true });
});

test('an include pattern that matches nothing is an error', async () => {
  await expect(readHeader('void f_open(void);', { include: ['f_opne'] })).rejects.toThrow(
    /'f_opne'. Did you mean 'f_open'/,
  );
});

test('constant macros have the values and the widths that C gives them', async () => {
  const { constants } = await readHeader(String.raw`
    struct pair { int a, b; };
    enum { BASE = 40 };
    static const double RATIO = 1.5;
    static const char *const LABEL = "label";
    #define SHIFTED (1 << 4 | BASE) /* a comment; with { noise */
    #define UNSIGNED 0xffffffffu
    #define WIDE 0xffffffffffffffffull
    #define SMALL_LONG (-1L)
    #define SIZE sizeof(struct pair)
    #define REAL (1 / 4.0f)
    #define LETTER 'a'
    #define JOINED "J\303\274r" \
                   "gen;\n"
    #define WIDE_TEXT L"日本"
    #define SENTINEL ((void (*)(void *))-1)
    #define OPEN (
    #define SWALLOWS OPEN 1
    #define AFTER 7
    #define WHEN __DATE__
    #define WHERE (__LINE__ + 1)
    #define TYPE unsigned int
    #define STATEMENT do {} while (0)
    #define CALL f()
    #define GONE 1
    #undef GONE
    int f(void);`);
  expect(constants).toEqual({
    ...{
      BASE: 40,
      RATIO: 1.5,
      LABEL: 'label',
      SHIFTED: 56,
      UNSIGNED: 2 ** 32 - 1,
      WIDE: 2n ** 64n - 1n,
      SMALL_LONG: -1n,
    },
    ...{ SIZE: 8n, REAL: 0.25, LETTER: 97, JOINED: 'Jürgen;\n', WIDE_TEXT: '日本', SENTINEL: -1n, AFTER: 7 },
  });
});

test('a macro that only renames or calls a function is bound with no shim', async () => {
  const { signatures, contract } = await readHeader(`
    int f_v2(int level, const char *version, size_t size, void *spare);
    #define renamed f_v2
    #define start(level) (f_v2((int)(level), "1." "2", sizeof(long), NULL))
    #define PASTE(a, b) a##b
    #define pasted PASTE(f_, v2)
    #define nested() start(3)
    #define computed(level) f_v2(level + 1, "1", 0, 0)`);
  expect(signatures).toEqual({
    f_v2: '(level: int32, version: string, size: uint64, spare: void*): int32',
    renamed: '(level: int32, version: string, size: uint64, spare: void*): int32',
    start: '(level: int32): int32',
    pasted: '(level: int32, version: string, size: uint64, spare: void*): int32',
    nested: '(): int32',
  });
  expect(contract.library.value.shim).toBe('');
});

test('what cannot be bound is listed with its reason, and the rest is bound', async () => {
  const { names, skipped } = await readHeader(`
    #include <stdarg.h>
    struct hidden;
    typedef float lanes __attribute__((vector_size(16)));
    struct simd { lanes value; };
    int f_list(const char *format, va_list arguments);
    __int128 f_huge(void);
    struct hidden f_hidden(void);
    void f_simd(struct simd value);
    void f_pointers(struct simd *value, __int128 *huge, void (*log)(const char *, va_list));`);
  expect(names).toEqual(['f_pointers']);
  expect(skipped).toEqual({
    f_list: expect.stringContaining('va_list'),
    f_huge: expect.stringContaining('__int128 is not supported'),
    f_hidden: expect.stringContaining('do not define it'),
    f_simd: expect.stringContaining('holds lanes'),
  });
});

test('a struct that GCC and Clang pass in different registers is only bound by pointer', async () => {
  const { names, skipped } = await readHeader(`
    struct beside_float { float value; int : 32; };
    struct alone { long value; long : 64; };
    struct nested { float first; struct { int value; int : 32; } inner[1]; };
    struct beside_integer { int value : 3; int : 29; int : 32; float last; int : 0; };
    struct large { struct alone parts[2]; };
    void f_float(struct beside_float value);
    struct alone f_alone(void);
    void f_nested(struct nested value);
    void f_agreed(struct beside_integer small, struct large large, struct alone *pointer);`);
  expect(names).toEqual(['f_agreed']);
  const reason = expect.stringContaining('unnamed bit-field');
  expect(skipped).toEqual({ f_float: reason, f_alone: reason, f_nested: reason });
});

test('a header that only clang compiles loses its inline functions, and nothing else', async () => {
  const { names, skipped } = await readHeader(`
    #ifdef __OPTIMIZE__
    #error not for this compiler
    #endif
    static inline int twice(int n) { return 2 * n; }
    int f(void);`);
  expect(names).toEqual(['f']);
  expect(skipped.twice).toContain('not for this compiler');
});

test('a header that counts on standard ones having been included is read', async () => {
  const folder = project({ 'lib.h': 'bool f(FILE *file, size_t size, uint8_t byte);' });
  const { names } = await bindIn(folder, { headers: ['lib.h'], library: await stubLibrary(folder, ['f']) });
  expect(names).toEqual(['f']);
});

test('parameters keep their names through typedefs and redeclarations', async () => {
  const { signatures } = await readHeader(`
    typedef int visitor(int depth);
    typedef visitor *visitor_pointer;
    int f1(int width); int f1(int);
    void f2(visitor_pointer visit, void (*done)(int code));`);
  expect(signatures).toEqual({
    f1: '(width: int32): int32',
    f2: '(visit: (depth: int32) => int32, done: (code: int32) => void): void',
  });
});
