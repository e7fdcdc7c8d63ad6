// The files are laid out here by Microsoft's "PE Format", so no compiler for Windows is needed. The
// tests of Windows DLLs also compare the reader with objdump, on real files.
import {
  closeSync,
  ftruncateSync,
  mkdtempSync,
  openSync,
  readFileSync,
  rmSync,
  writeFileSync,
  writeSync,
} from 'node:fs';
import { createRequire } from 'node:module';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { afterAll, describe, expect, test } from 'vitest';
import { identifyObjectFile, ObjectFileError, readWindowsModule } from './read-object-file.js';

const folder = mkdtempSync(join(tmpdir(), 'outrigger-pe-'));
afterAll(() => rmSync(folder, { recursive: true }));

const [CODE, CONSTANTS, DATA] = [0x1000, 0x2000, 0x3000];
const IMAGE_BASE = 0x10000000;

interface Sample {
  wide?: boolean;
  machine?: number;
  isProgram?: boolean;
  stub?: string;
  linker?: number;
  constant?: string;
  clrFlags?: number;
  /** From ordinal 5 on. `to` is an address or a forwarder's text. */
  exports?: { names: string[]; to: number | string }[];
  imports?: string[];
  delayed?: string[];
  /** Write delayed imports as Visual C++ 6 did. */
  oldDelayed?: boolean;
}

const words = (...values: number[]) => Buffer.from(Uint32Array.from(values).buffer);

/** Builds `.rdata`, and gives it with the data directories that lead into it. */
function tablesOf({ exports = [], imports = [], delayed = [], oldDelayed, clrFlags, constant = '' }: Sample) {
  let content = Buffer.alloc(0);
  const put = (bytes: Buffer | string) => {
    const address = CONSTANTS + content.length;
    content = Buffer.concat([content, typeof bytes === 'string' ? Buffer.from(`${bytes}\0`) : bytes]);
    return address;
  };
  const directories = new Map<number, Buffer>();
  if (exports.length > 0) {
    const start = put(Buffer.alloc(40));
    const named = exports.flatMap(({ names }, index) => names.map((name) => ({ name, index })));
    const addresses = put(words(...exports.map(({ to }) => (typeof to === 'string' ? put(to) : to))));
    const names = put(words(...named.map(({ name }) => put(name))));
    const indexes = put(Buffer.from(Uint16Array.from(named, ({ index }) => index).buffer));
    words(0, 0, 0, 0, 5, exports.length, named.length, addresses, names, indexes).copy(content);
    directories.set(0, words(start, content.length));
  }
  const descriptors = imports.flatMap((name) => [0, 0, 0, put(name), DATA]);
  directories.set(1, words(put(words(...descriptors, 0, 0, 0, 0, 0)), 20));
  const late = delayed.flatMap((name) => [
    oldDelayed ? 0 : 1,
    put(name) + (oldDelayed ? IMAGE_BASE : 0),
    0,
    0,
    0,
    0,
    0,
    0,
  ]);
  directories.set(13, words(put(words(...late, 0, 0, 0, 0, 0, 0, 0, 0)), 32));
  if (clrFlags !== undefined) directories.set(14, words(put(words(72, 0, 0, 0, clrFlags)), 72));
  put(constant);
  return { content, directories };
}

function build(sample: Sample): Buffer {
  const { content, directories } = tablesOf(sample);
  const headers = Buffer.alloc(0x220);
  const [start, optional] = [0x80, 0x98];
  const tableAt = optional + (sample.wide ? 112 : 96);
  headers.write('MZ');
  headers.writeUInt32LE(start, 60);
  headers.write(sample.stub ?? '', 64);
  headers.write('PE', start);
  headers.writeUInt16LE(sample.machine ?? (sample.wide ? 0x8664 : 0x14c), start + 4);
  headers.writeUInt16LE(3, start + 6);
  headers.writeUInt16LE(tableAt - optional + 16 * 8, start + 20);
  headers.writeUInt16LE(sample.isProgram ? 0x2 : 0x2002, start + 22);
  headers.writeUInt16LE(sample.wide ? 0x20b : 0x10b, optional);
  headers.writeUInt8(sample.linker ?? 14, optional + 2);
  headers.writeUInt32LE(IMAGE_BASE, optional + (sample.wide ? 24 : 28));
  headers.writeUInt32LE(16, tableAt - 4);
  for (const [index, entry] of directories) entry.copy(headers, tableAt + index * 8);
  const sections = [
    ['.text\0\0\0', words(16, CODE, 16, 0x210, 0, 0, 0, 0x60000020)],
    ['.rdata\0\0', words(content.length, CONSTANTS, content.length, headers.length, 0, 0, 0, 0x40000040)],
    ['.bss\0\0\0\0', words(64, DATA, 0, 0, 0, 0, 0, 0xc0000080)],
  ] as const;
  Buffer.concat(sections.flatMap(([name, fields]) => [Buffer.from(name), fields])).copy(headers, tableAt + 16 * 8);
  return Buffer.concat([headers, content]);
}

function fileOf(content: Buffer | string): string {
  writeFileSync(join(folder, 'sample.dll'), content);
  return join(folder, 'sample.dll');
}

const read = (sample: Sample) => readWindowsModule(fileOf(build(sample)));

const FULL: Sample = {
  exports: [
    { names: ['Open', '_Open@8'], to: CODE },
    { names: [], to: 0 },
    { names: [], to: CODE + 4 },
    { names: ['größe'], to: DATA + 8 },
    { names: ['Free'], to: 'NTDLL.RtlFreeHeap' },
    { names: ['Late'], to: 'codec-1.2.#12' },
  ],
  imports: ['KERNEL32.dll', 'helper.dll'],
  delayed: ['d3d9.dll'],
};

describe.each([
  { wide: false, architecture: 'ia32' },
  { wide: true, architecture: 'x64' },
])('a DLL for $architecture', ({ wide, architecture }) => {
  test('names its processor', () => {
    expect(identifyObjectFile(fileOf(build({ wide })))).toEqual({ format: 'pe', architecture });
    expect(read({ wide })).toMatchObject({ architecture, isLibrary: true, managed: 'no', exports: [], imports: [] });
  });

  test('has exports by name, by ordinal alone, of data, and forwarded', () => {
    expect(read({ ...FULL, wide }).exports).toMatchObject([
      { name: 'Open', ordinal: 5, address: CODE, isData: false, forwardedTo: undefined },
      { name: '_Open@8', ordinal: 5, address: CODE },
      { name: undefined, ordinal: 7, isData: false },
      { name: 'größe', ordinal: 8, isData: true },
      { name: 'Free', isData: false, forwardedTo: { library: 'NTDLL.dll', symbol: 'RtlFreeHeap' } },
      { name: 'Late', forwardedTo: { library: 'codec-1.2.dll', symbol: '#12' } },
    ]);
  });

  test('has imports, delayed ones too', () => {
    expect(read({ ...FULL, wide }).imports).toEqual([
      { library: 'KERNEL32.dll', isDelayed: false },
      { library: 'helper.dll', isDelayed: false },
      { library: 'd3d9.dll', isDelayed: true },
    ]);
  });
});

test('the delayed imports of Visual C++ 6 are read', () => {
  expect(read({ delayed: ['old.dll'], oldDelayed: true }).imports).toEqual([{ library: 'old.dll', isDelayed: true }]);
});

test.each<[Sample, object]>([
  [{ isProgram: true }, { isLibrary: false }],
  [{ wide: true, machine: 0xaa64 }, { architecture: 'arm64' }],
  [{ clrFlags: 0x1 }, { managed: 'il-only' }],
  [{ clrFlags: 0x4 }, { managed: 'il-only' }],
  [{ clrFlags: 0x10 }, { managed: 'mixed' }],
])('%o is told apart', (sample, expected) => {
  expect(read(sample)).toMatchObject(expected);
});

test.each<[string, string, Sample]>([
  ['Visual C++, with one object of GCC', 'microsoft', { stub: 'Rich', constant: 'Mingw-w64 runtime failure:' }],
  ['clang-cl and lld', 'microsoft', { constant: 'GCC: (GNU) 12' }],
  ['Delphi', 'microsoft', { linker: 2, stub: 'This program must be run under Win32' }],
  ['Wine', 'microsoft', { linker: 2, stub: 'Wine builtin DLL', constant: 'GCC: (GNU) 12' }],
  ['MinGW', 'gnu', { linker: 2, constant: 'GCC: (GNU) 12' }],
  ['MinGW and lld', 'gnu', { constant: 'Mingw-w64 runtime failure:' }],
  ["MinGW, with GCC's shared runtime", 'gnu', { imports: ['libgcc_s_dw2-1.dll'] }],
])('a DLL of %s has the ABI %s', (_, abi, sample) => {
  expect(read(sample).abi).toBe(abi);
});

test('a real .NET assembly is recognized', () => {
  const assemblies = dirname(createRequire(import.meta.url).resolve('node-api-dotnet'));
  const module = readWindowsModule(join(assemblies, 'net472/Microsoft.JavaScript.NodeApi.dll'));
  expect(module).toMatchObject({ managed: 'il-only', isLibrary: true, imports: [{ library: 'mscoree.dll' }] });
});

describe('a damaged file', () => {
  test('is refused with its reason', () => {
    const sixteenBit = build({});
    sixteenBit.write('NE', 0x80);
    expect(() => readWindowsModule(fileOf(sixteenBit))).toThrow('it is for 16-bit Windows');
    expect(() => readWindowsModule(fileOf('text'))).toThrow('it is not a Windows DLL or program');
    expect(identifyObjectFile(fileOf('MZ'))).toEqual({ format: 'pe', architecture: undefined });
  });

  test('that is cut short anywhere is refused', () => {
    const whole = build(FULL);
    for (let length = 2; length < whole.length; length++) {
      expect(() => readWindowsModule(fileOf(whole.subarray(0, length)))).toThrow('it ends before');
    }
  });

  // OUTRIGGER_FUZZ_RUNS sets the number of inputs, and OUTRIGGER_FUZZ_SAMPLES adds files to start from.
  test('of any other kind is read or refused, and causes no other error', { timeout: 0 }, () => {
    const runs = Number(process.env.OUTRIGGER_FUZZ_RUNS ?? 10_000);
    const random = seeded(Number(process.env.OUTRIGGER_TEST_SEED ?? 14));
    const samples = [
      ...[FULL, { ...FULL, wide: true, clrFlags: 0 }, { ...FULL, oldDelayed: true, linker: 2 }].map(build),
      ...(process.env.OUTRIGGER_FUZZ_SAMPLES?.split(',') ?? []).map((path) => readFileSync(path)),
    ];
    const path = fileOf('');
    const descriptor = openSync(path, 'r+');
    const outcomes = { read: 0, refused: 0 };
    for (let run = 0; run < runs; run++) {
      const input = mutate(samples[random(samples.length)] as Buffer, random);
      writeSync(descriptor, input, 0, input.length, 0);
      ftruncateSync(descriptor, input.length);
      try {
        readWindowsModule(path);
        outcomes.read++;
      } catch (cause) {
        if (!(cause instanceof ObjectFileError)) throw new Error(`Input ${run} broke the reader.`, { cause });
        outcomes.refused++;
      }
    }
    closeSync(descriptor);
    if (process.env.OUTRIGGER_FUZZ_RUNS) console.log(outcomes);
    expect(outcomes.read).toBeGreaterThan(runs / 10);
    expect(outcomes.refused).toBeGreaterThan(runs / 10);
  });
});

/** A xorshift generator of integers below a limit. */
function seeded(seed: number): (limit: number) => number {
  let state = seed || 1;
  return (limit) => {
    state ^= state << 13;
    state ^= state >>> 17;
    state ^= state << 5;
    return (state >>> 0) % limit;
  };
}

/** Overwrites a few places with random bytes, or with numbers that lie at a limit or lead into a table. */
function mutate(sample: Buffer, random: (limit: number) => number): Buffer {
  const input = Buffer.from(sample);
  for (let changes = 1 + random(12); changes > 0; changes--) {
    const offset = random(input.length - 4);
    const numbers = [0, 1, 0xffff, 0x7fffffff, 0xffffffff, input.length, CONSTANTS + random(400)];
    if (random(2) === 0) input[offset] = random(256);
    else input.writeUInt32LE(numbers[random(numbers.length)] as number, offset - (offset % 2));
  }
  return random(20) === 0 ? input.subarray(0, random(input.length)) : input;
}
