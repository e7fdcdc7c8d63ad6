/** What binding needs to know of a shared library. */
export interface ElfLibrary {
  /** As Node names it. */
  readonly architecture: string;
  readonly soname: string | undefined;
  readonly needed: readonly string[];
  /** The folders in which it looks for what it needs. They may start with `$ORIGIN`. */
  readonly runPaths: readonly string[];
  /** What the loader finds in it by name, with each one's size in bytes. */
  readonly symbols: ReadonlyMap<string, number>;
}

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
const [SECTION_SIZE, SYMBOL_SIZE, ENTRY_SIZE] = [64, 24, 16];
/** Such a version is only there for programs that were linked long ago. */
const HIDDEN_VERSION = 0x8000;

export function isElf(file: Buffer): boolean {
  return file.toString('latin1', 0, 4) === '\x7fELF';
}

/** Undefined unless it is a whole shared object. Only the architecture is read of one that is not 64-bit little-endian. */
export function readElfLibrary(file: Buffer): ElfLibrary | undefined {
  try {
    return read(file);
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}

function read(file: Buffer): ElfLibrary | undefined {
  const [isWide, isLittle] = [file[4] === 2, file[5] === 1];
  const half = (offset: number) => (isLittle ? file.readUInt16LE(offset) : file.readUInt16BE(offset));
  if (half(16) !== SHARED_OBJECT) return undefined;
  const architecture = MACHINES[half(18)] ?? `processor type ${half(18)}`;
  const symbols = new Map<string, number>();
  if (!isWide || !isLittle) return { architecture, soname: undefined, needed: [], runPaths: [], symbols };

  const wide = (offset: number) => Number(file.readBigUInt64LE(offset));
  const sections = Array.from({ length: half(60) }, (_, index) => {
    const at = wide(40) + index * SECTION_SIZE;
    return {
      type: file.readUInt32LE(at + 4),
      start: wide(at + 24),
      size: wide(at + 32),
      link: file.readUInt32LE(at + 40),
    };
  });
  const find = (type: number) => sections.find((section) => section.type === type);
  const [table, dynamic, versions] = [SECTION.dynamicSymbols, SECTION.dynamic, SECTION.symbolVersions].map(find);
  const strings = table && sections[table.link];
  if (!table || !dynamic || !strings) return undefined;
  const text = (offset: number) =>
    file.toString('utf8', strings.start + offset, file.indexOf(0, strings.start + offset));

  for (let index = 1; index < table.size / SYMBOL_SIZE; index++) {
    const at = table.start + index * SYMBOL_SIZE;
    const isLocal = file.readUInt8(at + 4) >> 4 === 0;
    const isHidden = versions && half(versions.start + index * 2) & HIDDEN_VERSION;
    if (half(at + 6) !== 0 && !isLocal && !isHidden) symbols.set(text(file.readUInt32LE(at)), wide(at + 16));
  }
  const entries = Array.from({ length: dynamic.size / ENTRY_SIZE }, (_, index) => dynamic.start + index * ENTRY_SIZE);
  const tagged = (tag: bigint) =>
    entries.filter((at) => file.readBigInt64LE(at) === tag).map((at) => text(wide(at + 8)));
  const runPaths = [...tagged(TAG.runpath), ...tagged(TAG.rpath)].flatMap((paths) => paths.split(':'));
  return { architecture, soname: tagged(TAG.soname)[0], needed: tagged(TAG.needed), runPaths, symbols };
}
