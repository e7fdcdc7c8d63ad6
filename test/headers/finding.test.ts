import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run } from '../harness/index.js';
import { bindIn, project, stubLibrary } from './read-header.js';

const librariesOf = async (folder: string, options: object) =>
  (await bindIn(folder, options)).contract.library.value.libraries;

test.each([
  { library: 'z' },
  { library: 'libz' },
  { library: 'libz.so' },
  { library: 'libz.so.1' },
  { pkgConfig: 'zlib' },
])('a system library named by %o goes by its soname', async (options) => {
  expect(await librariesOf(project({}), { headers: ['zlib.h'], ...options })).toEqual(['libz.so.1']);
});

test('a linker script gives the library that it stands for', async () => {
  expect(await librariesOf(project({}), { headers: ['ctype.h'], library: 'c' })).toEqual(['libc.so.6']);
});

test("any other library goes by its path from the binding's folder", async () => {
  const folder = project({ 'vendor/lib.h': 'void f(void);' });
  await stubLibrary(folder, ['f'], 'vendor/libkit.so');
  for (const options of [{ library: join(folder, 'vendor/libkit.so') }, { library: 'kit', flags: ['-Lvendor'] }]) {
    expect(await librariesOf(folder, { headers: ['vendor/lib.h'], ...options })).toEqual(['../../vendor/libkit.so']);
  }
});

test.each([
  [{ headers: ['zlibb.h'] }, /'zlibb.h' was not found.*Did you mean 'zlib.h'/],
  [{ headers: ['broken.h'] }, /broken.h does not compile as C:\n.*broken.h:2:1: unknown type name 'nothing'/],
  [{ headers: ['needy.h'] }, /'elsewhere.h' file not found\nAdd the folder/],
  [{ headers: ['class.h'] }, /add --language c\+\+/],
  [{ includeDirs: ['nowhere'] }, /include folder .*nowhere does not exist/],
  [{ library: 'sqlite4' }, /'sqlite4' was not found. Did you mean 'sqlite3'/],
  [{ library: './libnone.so' }, /there is no file .*libnone.so/],
  [{ library: './libstatic.a' }, /libstatic.a is a static library/],
  [{ library: './vendor.dll' }, /vendor.dll is a Windows library/],
  [{ library: './lib.h' }, /lib.h is not a shared library/],
  [{ pkgConfig: 'no-such-package' }, /pkg-config cannot describe 'no-such-package'/],
])('%o is refused with its cause', async (options, message) => {
  const folder = project({
    'lib.h': 'void f(void);',
    'broken.h': '\nnothing f(void);',
    'needy.h': '#include <elsewhere.h>\n',
    'class.h': 'class Shape { public: int sides; };',
    'libstatic.a': '!<arch>\n',
    'vendor.dll': 'MZ',
  });
  await expect(bindIn(folder, { headers: ['lib.h'], ...options })).rejects.toThrow(message);
});

test('a library that is cut short, or built for another processor, is refused', async () => {
  const folder = project({ 'lib.h': 'void f(void);' });
  const options = { headers: ['lib.h'], library: await stubLibrary(folder, ['f']) };
  const whole = readFileSync(join(folder, options.library));
  writeFileSync(join(folder, options.library), whole.subarray(0, 2000));
  await expect(bindIn(folder, options)).rejects.toThrow(/libstub.so is not a shared library, or is damaged/);
  const RISC_V = 243;
  whole.writeUInt16LE(RISC_V, 18);
  writeFileSync(join(folder, options.library), whole);
  await expect(bindIn(folder, options)).rejects.toThrow(/libstub.so is built for riscv64/);
});

test('a function that was compiled as C++ is skipped with that advice', async () => {
  const folder = project({ 'lib.h': 'int twice(int n);', 'lib.cc': 'int twice(int n) { return 2 * n; }' });
  await run('c++', ['-shared', '-fPIC', '-o', 'libtwice.so', 'lib.cc'], { cwd: folder });
  const { skipped } = await bindIn(folder, { headers: ['lib.h'], library: 'twice' });
  expect(skipped.twice).toContain('--language c++');
});
