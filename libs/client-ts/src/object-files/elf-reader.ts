import type { BinaryFile } from './binary-file.js';
import { ElfFile, HEADER_SIZE, LITTLE_ENDIAN, readUInt64, type Section, SectionType } from './elf-file.js';
import type { FormatReader } from './format-reader.js';
import type { LinkSymbol, LinkTables, ProgramRequirements, SharedLibrary } from './object-file.js';

/** Reads ELF, the format of Linux. Comments name the C fields of `man 5 elf` at each offset. */
export const elfReader: FormatReader = { architecture, sharedLibrary, programRequirements, linkTables };

/** Node's names for the values of `e_machine`. */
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
const ENTRY_SIZE = { symbol: 24, relocation: 24, dynamic: 16, version: 2, neededVersion: 16, index: 4 };
const DYNAMIC_TAG = { needed: 1, soname: 14, rpath: 15, runpath: 29 };
/** Marks an old version of a symbol, which only programs that were linked to it can still find. */
const HIDDEN_VERSION = 0x8000;
/** Stands for a section index that does not fit in 16 bits, and is in a table of its own. */
const EXTENDED_INDEX = 0xffff;

/** This works for either width and byte order, so that a message can name any file's processor. */
function architecture(file: BinaryFile): string | undefined {
  const header = file.readStart(HEADER_SIZE);
  if (header.length < HEADER_SIZE) return undefined;
  const isLittleEndian = header[5] === LITTLE_ENDIAN; // EI_DATA
  const machine = isLittleEndian ? header.readUInt16LE(18) : header.readUInt16BE(18); // e_machine
  return MACHINES[machine] ?? `processor type ${machine}`;
}

function sharedLibrary(file: BinaryFile): SharedLibrary {
  const elf = new ElfFile(file);
  if (!elf.isSharedObject) throw file.error('it is not a shared library');
  const symbols = elf.section(SectionType.DynamicSymbols);
  const dynamic = elf.section(SectionType.Dynamic);
  if (!symbols || !dynamic) throw file.error('it has no tables for dynamic linking');

  const entries = elf.entries(dynamic, ENTRY_SIZE.dynamic, 'its dynamic section');
  const nameAt = elf.namesOf(dynamic);
  const namesTagged = (tag: number) =>
    entries
      .filter((entry) => readUInt64(entry, 0) === tag) // d_tag
      .map((entry) => nameAt(readUInt64(entry, 8))); // d_val
  const pathLists = [...namesTagged(DYNAMIC_TAG.runpath), ...namesTagged(DYNAMIC_TAG.rpath)];
  return {
    installName: namesTagged(DYNAMIC_TAG.soname)[0],
    dependencies: namesTagged(DYNAMIC_TAG.needed),
    searchPaths: pathLists.flatMap((list) => list.split(':')),
    exports: readExports(elf, symbols),
  };
}

function readExports(elf: ElfFile, table: Section): Map<string, number> {
  const versionTable = elf.section(SectionType.SymbolVersions);
  const versions = elf.entries(versionTable, ENTRY_SIZE.version, 'its table of versions');
  const exports = new Map<string, number>();
  for (const [index, { name, section, local, size }] of readSymbols(elf, table).entries()) {
    const version = versions[index]?.readUInt16LE(0) ?? 0;
    const isHidden = (version & HIDDEN_VERSION) !== 0;
    if (section !== 0 && !local && !isHidden) exports.set(name, size);
  }
  return exports;
}

function programRequirements(file: BinaryFile): ProgramRequirements {
  const elf = new ElfFile(file);
  return { loader: elf.interpreter(), symbolVersions: readNeededVersions(file, elf) };
}

/**
 * The table is a linked list of libraries, each with a linked list of the versions that it needs.
 */
function readNeededVersions(file: BinaryFile, elf: ElfFile): string[] {
  const table = elf.section(SectionType.NeededVersions);
  if (!table) return [];
  const what = 'its table of needed versions';
  const entries = elf.entries(table, ENTRY_SIZE.neededVersion, what);
  const nameAt = elf.namesOf(table);

  // Both lists link by the distance to the next entry, and end with a distance of 0. No entry is
  // in two lists, so a damaged file cannot make the walk longer than the table.
  const visited = new Set<Buffer>();
  function* listAt(start: number): Generator<{ entry: Buffer; offset: number }> {
    let offset = start;
    let distance: number;
    do {
      const entry = entries[offset / ENTRY_SIZE.neededVersion];
      if (!entry || visited.has(entry)) throw file.error(`${what} has a broken link`);
      visited.add(entry);
      yield { entry, offset };
      distance = entry.readUInt32LE(12); // vn_next or vna_next
      offset += distance;
    } while (distance !== 0);
  }

  return [...listAt(0)].flatMap((library) => {
    const versions = listAt(library.offset + library.entry.readUInt32LE(8)); // vn_aux
    return Array.from(versions, ({ entry }) => nameAt(entry.readUInt32LE(8))); // vna_name
  });
}

/** Of a shared library, only the dynamic symbols count, since nothing can link to its others. */
function linkTables(file: BinaryFile): LinkTables {
  const elf = new ElfFile(file);
  const table = elf.section(SectionType.DynamicSymbols) ?? elf.section(SectionType.Symbols);
  const symbols = table ? readSymbols(elf, table) : [];
  const references = new Map<number, LinkSymbol[]>();
  for (const section of elf.sections.filter(({ type }) => type === SectionType.Relocations)) {
    const relocations = elf.entries(section, ENTRY_SIZE.relocation, 'a table of relocations');
    // The symbol's index is the upper half of r_info.
    const targets = relocations.flatMap((entry) => symbols[entry.readUInt32LE(12)] ?? []);
    references.set(section.info, targets);
  }
  return { symbols, references };
}

function readSymbols(elf: ElfFile, table: Section): (LinkSymbol & { readonly size: number })[] {
  const nameAt = elf.namesOf(table);
  const indexTable = elf.section(SectionType.ExtendedIndexes);
  const indexes = elf.entries(indexTable, ENTRY_SIZE.index, 'its table of section indexes');
  return elf.entries(table, ENTRY_SIZE.symbol, 'its symbol table').map((entry, index) => {
    const section = entry.readUInt16LE(6); // st_shndx
    const extended = section === EXTENDED_INDEX ? indexes[index]?.readUInt32LE(0) : undefined;
    return {
      name: nameAt(entry.readUInt32LE(0)), // st_name
      section: extended ?? section,
      local: entry.readUInt8(4) >> 4 === 0, // The upper half of st_info is STB_LOCAL.
      size: readUInt64(entry, 16), // st_size
    };
  });
}
