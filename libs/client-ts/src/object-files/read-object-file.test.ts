// The files are built by the system's compiler, and the expected values come from binutils.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import {
  identifyObjectFile,
  ObjectFileError,
  readLinkTables,
  readProgramRequirements,
  readSharedLibrary,
} from './read-object-file.js';

const SOURCE = `
  #include <math.h>
  #include <stdio.h>
  int table[25] = {1};
  int größe = 2;
  __attribute__((visibility("hidden"))) int hidden(void) { return puts("hidden"); }
  static int internal(void) { return hidden(); }
  double wave(double x) { return cos(x) + internal(); }
  int main(void) { return 0; }
`;
const OLD_VERSION = 'int old(void) { return 1; } __asm__(".symver old, retired@V1");';

const folder = mkdtempSync(join(tmpdir(), 'outrigger-object-files-'));
const unit = join(folder, 'sample.o');
const library = join(folder, 'libsample.so');
const program = join(folder, 'sample');

function run(command: string, ...args: string[]): string {
  return execFileSync(command, args, { cwd: folder, encoding: 'utf8', env: { ...process.env, LC_ALL: 'C' } });
}

function fileWith(content: string | Buffer, name = 'scratch'): string {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
}

/** The first group of each match. */
function captures(text: string, pattern: RegExp): (string | undefined)[] {
  return Array.from(text.matchAll(pattern), (match) => match[1]);
}

/** The symbols that `nm` lists with these options. */
function nm(...args: string[]): { name: string; type: string; size: number }[] {
  const lines = run('nm', '--format=posix', ...args)
    .trim()
    .split('\n');
  return lines.map((line) => {
    const [name = '', type = '', , size = '0'] = line.trim().split(' ');
    return { name, type, size: Number.parseInt(size, 16) };
  });
}

beforeAll(() => {
  run('cc', '-c', '-fPIC', '-ffunction-sections', fileWith(SOURCE, 'sample.c'), '-o', unit);
  run('cc', unit, '-lm', '-o', program);
  const options = [
    '-Wl,-soname,libsample.so.3',
    '-Wl,-rpath,$ORIGIN/lib:/opt/sample',
    `-Wl,--version-script,${fileWith('V1 { global: *; };', 'versions.map')}`,
  ];
  run('cc', '-shared', '-fPIC', ...options, unit, fileWith(OLD_VERSION, 'old.c'), '-lm', '-o', library);
}, 60_000);

afterAll(() => rmSync(folder, { recursive: true }));

describe('identifying a file', () => {
  test("the compiler's files are ELF, for this processor", () => {
    for (const path of [unit, library, program]) {
      expect(identifyObjectFile(path)).toEqual({ format: 'elf', architecture: process.arch });
    }
  });

  test('a big-endian file names its processor, though its tables cannot be read', () => {
    const header = Buffer.alloc(64);
    header.write('\x7fELF\x02\x02\x01', 'latin1');
    header.writeUInt16BE(22, 18);
    const path = fileWith(header);
    expect(run('readelf', '-h', path)).toContain('IBM S/390');
    expect(identifyObjectFile(path)?.architecture).toBe('s390x');
    expect(() => readSharedLibrary(path)).toThrow('it is not a 64-bit little-endian file');
  });

  test('other formats are recognized, and refused by name', () => {
    run('ar', 'rc', 'libsample.a', unit);
    expect(identifyObjectFile(join(folder, 'libsample.a'))?.format).toBe('archive');
    expect(identifyObjectFile(fileWith(Buffer.from('cffaedfe', 'hex')))?.format).toBe('mach-o');
    expect(identifyObjectFile(fileWith('MZ'))?.format).toBe('pe');
    expect(() => readSharedLibrary(fileWith('MZ'))).toThrow("the format 'pe' is not supported");
  });

  test('text and an empty file are not object files', () => {
    expect(identifyObjectFile(fileWith('INPUT(libc.so.6)'))).toBeUndefined();
    expect(identifyObjectFile(fileWith(''))).toBeUndefined();
    expect(() => readLinkTables(fileWith(''))).toThrow('its format is not known');
  });
});

describe('a shared library', () => {
  test('has the name, dependencies and search paths that readelf shows', () => {
    const dynamic = run('readelf', '-d', library);
    const { installName, dependencies, searchPaths } = readSharedLibrary(library);
    expect([installName]).toEqual(captures(dynamic, /\(SONAME\).*\[(.*)\]/g));
    expect(dependencies).toEqual(captures(dynamic, /\(NEEDED\).*\[(.*)\]/g));
    expect(searchPaths).toEqual(['$ORIGIN/lib', '/opt/sample']);
  });

  test('exports what nm lists as defined, but for old versions', () => {
    const defined = nm('--dynamic', '--defined-only', library);
    expect(defined.map(({ name }) => name)).toContain('retired@V1');
    const current = defined.filter(({ name }) => name !== 'retired@V1');
    const { exports } = readSharedLibrary(library);
    expect(exports).toEqual(new Map(current.map(({ name, size }) => [name.replace(/@@.*/, ''), size])));
    expect(exports.get('table')).toBe(100);
    expect(exports.get('größe')).toBe(4);
  });

  test('is not what a compiled unit is', () => {
    expect(() => readSharedLibrary(unit)).toThrow(
      `${unit} cannot be read as an object file: it is not a shared library.`,
    );
  });
});

test('a program needs the loader and the symbol versions that readelf shows', () => {
  const { loader, symbolVersions } = readProgramRequirements(program);
  expect([loader]).toEqual(captures(run('readelf', '-l', program), /interpreter: (.*)\]/g));
  expect(symbolVersions).toEqual(captures(run('readelf', '-V', program), /Name: (\S+) +Flags/g));
  expect(readProgramRequirements(unit)).toEqual({ loader: undefined, symbolVersions: [] });
});

describe('a compiled unit', () => {
  test('has the symbols that nm lists', () => {
    const { symbols } = readLinkTables(unit);
    for (const { name, type } of nm(unit)) {
      const symbol = symbols.find((each) => each.name === name);
      expect(symbol?.local, name).toBe(type === type.toLowerCase());
      expect(symbol?.section === 0, name).toBe(type === 'U');
    }
  });

  test("refers from each function's section to what the function calls", () => {
    const { symbols, references } = readLinkTables(unit);
    const [index] = captures(run('readelf', '-SW', unit), /\[ *(\d+)\] \.text\.wave /g);
    expect(symbols.find(({ name }) => name === 'wave')?.section).toBe(Number(index));
    const called = references.get(Number(index))?.map(({ name }) => name);
    expect(called).toContain('cos');
    expect(called).not.toContain('puts');
  });

  test('may have more sections than 16 bits can count', () => {
    const sections = Array.from({ length: 66_000 }, (_, index) => `.section .s${index},"a"\n`);
    run('as', fileWith(`${sections.join('')}.globl last\nlast: .byte 0\n`, 'many.s'), '-o', 'many.o');
    const [index] = captures(run('readelf', '-sW', 'many.o'), /(\d+) last$/gm);
    const { symbols } = readLinkTables(join(folder, 'many.o'));
    expect(Number(index)).toBeGreaterThan(0xffff);
    expect(symbols.find(({ name }) => name === 'last')?.section).toBe(Number(index));
  }, 60_000);
});

describe('a damaged file', () => {
  const readers = [readSharedLibrary, readProgramRequirements, readLinkTables];

  test('that is cut short anywhere is refused, with its path and the reason', () => {
    const whole = readFileSync(library);
    const isRefused = (length: number) => {
      const path = fileWith(whole.subarray(0, length));
      expect(identifyObjectFile(path)?.format).toBe('elf');
      for (const read of readers) {
        expect(() => read(path)).toThrow(`${path} cannot be read as an object file: it ends before`);
      }
    };
    const lengths = fc.integer({ min: 4, max: whole.length - 1 });
    fc.assert(fc.property(lengths, isRefused), { seed: 13, numRuns: 100 });
  });

  test('with any bytes overwritten is either read or refused, and causes no other error', () => {
    const files = [unit, library, program].map((path) => readFileSync(path));
    // The headers and tables lie in the first and the last two kilobytes. The rest is never read.
    const change = fc.record({
      offset: fc.integer({ min: -2048, max: 2047 }),
      bytes: fc.uint8Array({ minLength: 1, maxLength: 8 }),
    });
    let refusals = 0;
    const changeLists = fc.array(change, { minLength: 1, maxLength: 30, size: 'max' });
    const property = fc.property(fc.constantFrom(...files), changeLists, (whole, changes) => {
      const damaged = Buffer.from(whole);
      for (const { offset, bytes } of changes) Buffer.from(bytes).copy(damaged.subarray(offset));
      const path = fileWith(damaged);
      identifyObjectFile(path);
      for (const read of readers) {
        try {
          read(path);
        } catch (error) {
          if (!(error instanceof ObjectFileError)) throw error;
          refusals++;
        }
      }
    });
    fc.assert(property, { seed: 13, numRuns: 1000 });
    expect(refusals).toBeGreaterThan(0);
  }, 60_000);
});
