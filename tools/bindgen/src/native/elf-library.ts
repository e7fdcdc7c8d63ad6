import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { BindError } from '../bind-error.js';

/** What binding needs to know of a shared library. */
export interface ElfLibrary {
  readonly soname: string | undefined;
  readonly needed: readonly string[];
  /** The folders in which it looks for what it needs. They may start with `$ORIGIN`. */
  readonly runPaths: readonly string[];
  /** What the loader finds in it by name, with each one's size in bytes. */
  readonly symbols: ReadonlyMap<string, number>;
}

/** Gives a part of a file, or as much of that as there is. */
type ReadPart = (start: number, size: number) => Buffer;

const MACHINES: Readonly<Record<number, string>> = {
  3: 'ia32',
  8: 'mips',
  20: 'ppc',
  21: 'ppc64',
  22: 's390x',
  40: 'arm',
  62: 'x64',
  183: 'arm64',
  243: 'riscv64',
  258: 'loong64',
};
const SHARED_OBJECT = 3;
const SECTION = { dynamic: 6, dynamicSymbols: 11, symbolVersions: 0x6fffffff };
const TAG = { needed: 1n, soname: 14n, rpath: 15n, runpath: 29n };
const SIZE = { header: 64, section: 64, symbol: 24, entry: 16 };
/** Such a version is only there for programs that were linked long ago. */
const HIDDEN_VERSION = 0x8000;

/** Enough of a file to tell what it is. */
export function startOf(path: string): Buffer {
  return withFile(path, (part) => part(0, 4096));
}

/** The processor that a file is for, as Node names it. Undefined unless it is ELF. */
export function architectureOf(start: Buffer): string | undefined {
  if (start.length < SIZE.header || start.toString('latin1', 0, 4) !== '\x7fELF') return undefined;
  const machine = start[5] === 1 ? start.readUInt16LE(18) : start.readUInt16BE(18);
  return MACHINES[machine] ?? `processor type ${machine}`;
}

/** Reads the tables of a 64-bit little-endian file, and none of its code. Undefined unless it is a whole shared object. */
export function readElfLibrary(path: string): ElfLibrary | undefined {
  try {
    return withFile(path, readTables);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function readTables(part: ReadPart): ElfLibrary | undefined {
  const header = part(0, SIZE.header);
  if (header.readUInt16LE(16) !== SHARED_OBJECT) return undefined;
  const sections = records(part(wide(header, 40), header.readUInt16LE(60) * SIZE.section), SIZE.section);
  const find = (type: number) => sections.find((section) => section.readUInt32LE(4) === type);
  const contentOf = (section: Buffer | undefined) => section && part(wide(section, 24), wide(section, 32));
  const [table, dynamic, versions] = [SECTION.dynamicSymbols, SECTION.dynamic, SECTION.symbolVersions]
    .map(find)
    .map(contentOf);
  const strings = contentOf(sections[find(SECTION.dynamicSymbols)?.readUInt32LE(40) ?? -1]);
  if (!table || !dynamic || !strings) return undefined;
  const text = (offset: number) => strings.toString('utf8', offset, strings.indexOf(0, offset));

  const symbols = new Map<string, number>();
  for (let index = 0, at = 0; at < table.length; index++, at += SIZE.symbol) {
    const isDefined = table.readUInt16LE(at + 6) !== 0;
    const isLocal = table.readUInt8(at + 4) >> 4 === 0;
    const isHidden = versions && versions.readUInt16LE(index * 2) & HIDDEN_VERSION;
    if (isDefined && !isLocal && !isHidden) symbols.set(text(table.readUInt32LE(at)), wide(table, at + 16));
  }
  const entries = records(dynamic, SIZE.entry);
  const tagged = (tag: bigint) =>
    entries.filter((entry) => entry.readBigInt64LE(0) === tag).map((entry) => text(wide(entry, 8)));
  const runPaths = [...tagged(TAG.runpath), ...tagged(TAG.rpath)].flatMap((paths) => paths.split(':'));
  return { soname: tagged(TAG.soname)[0], needed: tagged(TAG.needed), runPaths, symbols };
}

function wide(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}

function records(bytes: Buffer, size: number): Buffer[] {
  return Array.from({ length: bytes.length / size }, (_, index) => bytes.subarray(index * size, (index + 1) * size));
}

function withFile<TResult>(path: string, use: (part: ReadPart) => TResult): TResult {
  let file: number;
  try {
    file = openSync(path, 'r');
  } catch (cause) {
    throw new BindError(`The library ${path} cannot be read: ${(cause as Error).message}.`, { cause });
  }
  try {
    const { size: end } = fstatSync(file);
    return use((start, size) => {
      const bytes = Buffer.alloc(Math.max(0, Math.min(size, end - start)));
      if (bytes.length > 0) readSync(file, bytes, 0, bytes.length, start);
      return bytes;
    });
  } finally {
    closeSync(file);
  }
}
