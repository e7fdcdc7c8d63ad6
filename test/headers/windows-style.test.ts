// Headers that were written on Windows. These tests need only libclang, so they use our own
// definitions, and bind either a Linux library or no library at all.
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { bind } from '#bindgen';
import { run } from '../harness/index.js';
import { bindIn, project, readHeader, stubLibrary } from './read-header.js';

const bindFor = (target: object, header: string) =>
  bindIn(project({ 'lib.h': header }), { headers: ['lib.h'], windowsHeaders: 'built-in', ...target });

const sizesIn = ({ types }) =>
  Object.fromEntries(
    types.flatMap(({ kind }) => (kind.value.layout ? [[kind.value.name, kind.value.layout.size]] : [])),
  );

describe('for a Windows target', () => {
  const header = `
    typedef struct { long a; wchar_t b; void *c; } basic;
    typedef struct { char a; __int64 b; } wide;
    typedef struct { long double a; } extended;
    typedef struct { char a : 1; int b : 1; } bits;
    typedef struct { struct inner { int a; }; int b; } tagged;
    typedef struct { time_t a; } moment;
    typedef struct __declspec(align(16)) { int a; } aligned;
    #include <PshPack1.h>
    typedef struct { char a; DWORD b; } packed;
    #include <PopPack.h>
    #if defined(_MSC_VER) && !defined(__GNUC__)
    #define COMPILER "microsoft"
    #elif defined(__MINGW32__) && !defined(_MSC_VER)
    #define COMPILER "gnu"
    #endif
    #if defined(_WIN32) && defined(WIN32) && !defined(__linux__)
    #define ERROR_JAMMED MAKE_HRESULT(SEVERITY_ERROR, FACILITY_ITF, 0x201)
    #endif`;

  // MinGW ignores `__declspec(align)`.
  test.each([
    ['win-x86', 'microsoft', { basic: 12, extended: 8, moment: 8, aligned: 16 }],
    ['win-x64', 'microsoft', { basic: 16, extended: 8, moment: 8, aligned: 16 }],
    ['win-x86', 'gnu', { basic: 12, extended: 12, moment: 4, aligned: 4 }],
    ['win-x64', 'gnu', { basic: 16, extended: 16, moment: 8, aligned: 4 }],
  ])('%s has the sizes and macros of the %s compiler', async (runtime, abi, sizes) => {
    const { contract, constants } = await bindFor({ runtime, abi }, header);
    expect(sizesIn(contract)).toEqual({ ...sizes, wide: 16, bits: 8, inner: 4, tagged: 8, packed: 5 });
    expect(constants).toEqual({ COMPILER: abi, ERROR_JAMMED: 0x80040201 | 0 });
  });

  test('TCHAR gets a warning, until a macro says how wide it is', async () => {
    const baseDirectory = project({ 'lib.h': 'int WINAPI f(LPCTSTR name);' });
    const warningsWith = async (defines: string[]) => {
      const options = { headers: ['lib.h'], runtime: 'win-x86', windowsHeaders: 'built-in', defines };
      return (await bind('lib', options, { baseDirectory })).warnings;
    };
    expect(await warningsWith([])).toEqual([expect.stringMatching(/^f uses TCHAR.*-D UNICODE/)]);
    expect(await warningsWith(['UNICODE'])).toEqual([]);
  });

  test('a Windows type is not mistaken for the name of a parameter', async () => {
    const { contract } = await bindFor({ runtime: 'win-x64' }, 'typedef void (*on_event)(int, HANDLE);');
    const callback = contract.types.find(({ kind }) => kind.$case === 'function').kind.value;
    expect(contract.types[callback.parameters[1].type].kind.$case).toBe('pointer');
  });

  test('GUID constants are strings', async () => {
    const { constants } = await bindFor(
      { runtime: 'win-x86' },
      `DEFINE_GUID(FORMAT_RAW, 0x6B29FC40L, 0xCA47, 0x1067, /* the rest */ 0xB3, 0x1D, 0, 0xDD, 1, 6, 0x62, 0xDA);
       static const CLSID READER = { 0x1, 0x2, 0x3, { 4, 5, 6, 7, 8, 9, 10, 11 } };
       #define BASE 1
       DEFINE_GUID(COMPUTED, BASE + 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11);`,
    );
    expect(constants).toEqual({
      BASE: 1,
      FORMAT_RAW: '6b29fc40-ca47-1067-b31d-00dd010662da',
      READER: '00000001-0002-0003-0405-060708090a0b',
    });
  });

  test("a header's own types are kept, even where they clash with those of Windows", async () => {
    const own = 'typedef unsigned char BOOL; enum { FALSE, TRUE }; typedef struct { BOOL a; WORD b; } mixed;';
    expect(sizesIn((await bindFor({ runtime: 'win-x86' }, own)).contract)).toEqual({ mixed: 4 });
  });

  test.each([
    [{ headers: ['windows.h'] }, /No functions were found in windows.h.*install the Windows SDK/],
    [{ headers: ['needy.h'] }, /'setupapi.h' file not found\n.*\n.*install the Windows SDK/],
    [{ headers: ['broken.h'] }, /does not compile as C:\n.*broken.h:2:1: unknown type name 'nothing'\nIt may/],
    [{ headers: ['needy.h'], abi: 'gnu', windowsHeaders: 'sdk' }, /SDK cannot be read for a DLL that MinGW built/],
  ])('%o is refused with its cause', async (options, message) => {
    const folder = project({
      'needy.h': '#include <setupapi.h>\n',
      'broken.h': 'DWORD WINAPI f(void);\nnothing g(void);',
    });
    await expect(bindIn(folder, { runtime: 'win-x86', windowsHeaders: 'built-in', ...options })).rejects.toThrow(
      message,
    );
  });
});

describe('for a Linux library', () => {
  test.each(['', '#include <Windows.h>\n'])('a header that starts with %j is called rightly', async (start) => {
    const folder = project({
      'lib.h': `${start}
        typedef struct { DWORD a; LONG b; BOOL c; } triple;
        __declspec(dllimport) LONG WINAPI sum(_In_ triple *values, _Out_ LPDWORD count);
        static inline DWORD twice(DWORD n) { return 2 * n; }`,
      'lib.c': 'int sum(const int *values, unsigned *count) { *count = 3; return values[0] + values[1] + values[2]; }',
    });
    await run('cc', ['-shared', '-fPIC', '-o', 'libsum.so', 'lib.c'], { cwd: folder });
    const { directory, names, constants } = await bindIn(folder, { headers: ['lib.h'], library: './libsum.so' });
    expect({ names, constants }).toEqual({ names: ['sum', 'twice'], constants: {} });
    await using lib = await (await import(pathToFileURL(join(directory, 'index.js')).href)).launch();
    expect(await lib.sum({ a: 1, b: -20, c: 300 })).toEqual({ result: 281, count: 3 });
    expect(await lib.twice(21)).toBe(42);
  });

  test('a header keeps the types that it defines itself, and gets the rest', async () => {
    const { contract } = await readHeader(`
      #ifndef CALLBACK
      #define CALLBACK
      typedef unsigned long DWORD;
      #endif
      typedef struct { DWORD a; } own;
      typedef struct { WORD a; } given;
      int WINAPI f(LPDWORD value);`);
    expect(sizesIn(contract)).toEqual({ own: 8, given: 2 });
    const pointer = contract.types[contract.members[0].signature.parameters[0].type].kind.value;
    expect(pointer.target).toBe(contract.aliases.find(({ name }) => name === 'uint64').type);
  });

  test('its own GUID, BSTR and WCHAR mean only what C says', async () => {
    const { contract, signatures } = await readHeader(`
      typedef struct _GUID { uint32_t Data1; uint16_t Data2, Data3; uint8_t Data4[8]; } GUID;
      typedef unsigned short WCHAR, *BSTR;
      int f(const GUID *id, BSTR a, const WCHAR *b);`);
    expect(signatures.f).not.toContain('string');
    expect(sizesIn(contract)).toEqual({ GUID: 16 });
    expect(contract.formatVersion).toBe(1);
  });

  test('paths and includes may have backslashes and the wrong case', async () => {
    const folder = project({
      'Sdk/Include/Api.h': '#include "..\\common\\TYPES.H"\n#include <Extra\\limits.h>\nint f(count n);',
      'Sdk/Common/types.h': '#include "more.h"\ntypedef int count;',
      'Sdk/Common/More.h': '#define MORE 1',
      'Sdk/Other/extra/Limits.h': '#define LIMIT 2',
    });
    const options = { headers: ['sdk\\include\\api.h'], includeDirs: ['.\\sdk\\other'] };
    const { names, constants } = await bindIn(folder, { ...options, library: await stubLibrary(folder, ['f']) });
    expect({ names, constants }).toEqual({ names: ['f'], constants: { MORE: 1, LIMIT: 2 } });
  });
});
