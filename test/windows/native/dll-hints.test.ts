import { expect, test } from 'vitest';
import { windowsRuntimes } from '../../harness/index.js';
import { DllProject } from './dll-project.js';

const HEADER = `
  #include <windows.h>
  #define API __declspec(dllexport)
  API BOOL WINAPI Fail(DWORD code);
  API HRESULT WINAPI Echo(HRESULT status);
  API short WINAPI Small(void);
  API int WINAPI SetErrno(int code);
  API char *WINAPI Copy(const char *text);
  API int WINAPI FirstUnitA(LPCSTR text);
  API int WINAPI FirstUnitW(LPCWSTR text);
  #ifdef UNICODE
  #define FirstUnit FirstUnitW
  #else
  #define FirstUnit FirstUnitA
  #endif
`;
const SOURCE = `
  #include <errno.h>
  #include <string.h>
  #include "lib.h"
  BOOL WINAPI Fail(DWORD code) { SetLastError(code); return code == 0; }
  HRESULT WINAPI Echo(HRESULT status) { return status; }
  short WINAPI Small(void) { return 0; }
  int WINAPI SetErrno(int code) { errno = code; return -1; }
  char *WINAPI Copy(const char *text) { return _strdup(text); }
  int WINAPI FirstUnitA(LPCSTR text) { return (unsigned char)text[0]; }
  int WINAPI FirstUnitW(LPCWSTR text) { return text[0]; }
`;

test.each(windowsRuntimes)('lastError, hresult, errno, free and the A and W names work on %s', async (runtime) => {
  const project = new DllProject({ 'lib.h': HEADER, 'lib.c': SOURCE });
  await project.build('lib.dll', ['lib.c'], { runtime });
  const functions = {
    Fail: { lastError: true },
    Echo: { check: 'hresult' },
    SetErrno: { errno: true },
    Copy: { returns: { free: 'free' } },
  };
  const { native, launch } = await project.bind({ functions, defines: ['UNICODE'], encoding: 1252 });
  expect(native.codePage).toBe(1252);
  await using lib = await launch();
  expect(await lib.Fail(5)).toEqual({ result: 0, lastError: 5 });
  expect(await lib.Echo(1)).toBe(1);
  const E_ACCESSDENIED = 0x80070005 | 0;
  await expect(lib.Echo(E_ACCESSDENIED)).rejects.toMatchObject({
    code: 'library',
    message: expect.stringMatching(/denied/i),
  });
  expect(await lib.SetErrno(34)).toEqual({ result: -1, errno: 34 });
  expect(await lib.Copy('café')).toBe('café');
  // The euro sign is 0x80 in Windows-1252, and U+20AC in UTF-16.
  expect([await lib.FirstUnitA('€'), await lib.FirstUnit('€')]).toEqual([0x80, 0x20ac]);

  const narrow = await project.bind();
  expect(narrow.native.codePage).toBe(0);
  expect(narrow.members.FirstUnit.symbol).toMatch(/FirstUnitA/);
  expect((await project.bind({ encoding: 'utf-8' })).native.codePage).toBeUndefined();
  await expect(project.bind({ functions: { Small: { check: 'hresult' } } })).rejects.toThrow(/returns no HRESULT/);
});

test('errno and free are refused for a DLL that imports no C runtime, and a chance A and W pair is no sign of text', async () => {
  const project = new DllProject({
    'lib.h': 'char *name(void); float getA(void); float getW(void);',
    'lib.c': ['char *name(void)', 'float getA(void)', 'float getW(void)']
      .map((head) => `__declspec(dllexport) ${head} { return 0; }`)
      .join('\n'),
  });
  await project.build('lib.dll', ['lib.c'], { runtime: 'win-x86', abi: 'microsoft' });
  expect((await project.bind()).native.codePage).toBeUndefined();
  const hinting = (name: object) => project.bind({ functions: { name } });
  await expect(hinting({ errno: true })).rejects.toThrow(/lib.dll imports no C runtime.*Use 'lastError'/);
  await expect(hinting({ returns: { free: 'free' } })).rejects.toThrow(
    /lib.dll imports no C runtime.*Name the function/,
  );
});
