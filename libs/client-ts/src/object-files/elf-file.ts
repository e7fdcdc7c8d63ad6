// The layout of an ELF file, as `man 5 elf` gives it. Comments name the C fields at each offset.
import type { BinaryFile } from './binary-file.js';

export const HEADER_SIZE = 64;
const SECTION_HEADER_SIZE = 64;
const PROGRAM_HEADER_SIZE = 56;

const CLASS_64_BIT = 2;
export const LITTLE_ENDIAN = 1;
const SHARED_OBJECT = 3;
const INTERPRETER_SEGMENT = 3;

/** The values of `sh_type` that are in use here. */
export enum SectionType {
  Symbols = 2,
  Strings = 3,
  Relocations = 4,
  Dynamic = 6,
  DynamicSymbols = 11,
  ExtendedIndexes = 18,
  NeededVersions = 0x6ffffffe,
  SymbolVersions = 0x6fffffff,
}

export interface Section {
  readonly type: number;
  readonly offset: number;
  readonly size: number;
  /** The index of a related section. For a table that holds names, it is the string table. */
  readonly link: number;
  /** For relocations, the index of the section that they apply to. For versions, a count. */
  readonly info: number;
}

/** Finds the sections and segments of a 64-bit little-endian ELF file. */
export class ElfFile {
  readonly #file: BinaryFile;
  readonly #header: Buffer;
  readonly sections: readonly Section[];

  constructor(file: BinaryFile) {
    this.#file = file;
    this.#header = file.read(0, HEADER_SIZE, 'its header');
    // EI_CLASS and EI_DATA
    if (this.#header[4] !== CLASS_64_BIT || this.#header[5] !== LITTLE_ENDIAN) {
      throw file.error('it is not a 64-bit little-endian file');
    }
    this.sections = this.#readSections();
  }

  get isSharedObject(): boolean {
    return this.#header.readUInt16LE(16) === SHARED_OBJECT; // e_type
  }

  /** The first section of this type. */
  section(type: SectionType): Section | undefined {
    return this.sections.find((section) => section.type === type);
  }

  /** The entries of a section that is a table. A section that is absent has none. */
  entries(section: Section | undefined, entrySize: number, what: string): Buffer[] {
    return section ? this.#file.readTable(section.offset, section.size, entrySize, what) : [];
  }

  /** Returns a function that looks up the names in `section`, which it stores as offsets. */
  namesOf(section: Section): (offset: number) => string {
    const table = this.sections[section.link];
    if (table?.type !== SectionType.Strings) throw this.#file.error('a string table is missing');
    const strings = this.#file.read(table.offset, table.size, 'a string table');
    return (offset) => this.#stringAt(strings, offset);
  }

  /** The path of the dynamic loader, which ELF calls the interpreter. */
  interpreter(): string | undefined {
    const offset = readUInt64(this.#header, 32); // e_phoff
    const size = this.#header.readUInt16LE(56) * PROGRAM_HEADER_SIZE; // e_phnum
    const segments = this.#file.readTable(offset, size, PROGRAM_HEADER_SIZE, 'its program headers');
    const segment = segments.find((each) => each.readUInt32LE(0) === INTERPRETER_SEGMENT); // p_type
    if (!segment) return undefined;
    const start = readUInt64(segment, 8); // p_offset
    const length = readUInt64(segment, 32); // p_filesz
    return this.#stringAt(this.#file.read(start, length, "its loader's path"), 0);
  }

  #readSections(): Section[] {
    const offset = readUInt64(this.#header, 40); // e_shoff
    if (offset === 0) return [];
    const what = 'its section headers';
    let count = this.#header.readUInt16LE(60); // e_shnum
    // A count that does not fit in 16 bits is stored as the size of section 0.
    count ||= parseSection(this.#file.read(offset, SECTION_HEADER_SIZE, what)).size;
    const size = count * SECTION_HEADER_SIZE;
    return this.#file.readTable(offset, size, SECTION_HEADER_SIZE, what).map(parseSection);
  }

  #stringAt(strings: Buffer, offset: number): string {
    const end = offset < strings.length ? strings.indexOf(0, offset) : -1;
    if (end < 0) throw this.#file.error('a name runs past the end of its table');
    return strings.toString('utf8', offset, end);
  }
}

function parseSection(header: Buffer): Section {
  return {
    type: header.readUInt32LE(4), // sh_type
    offset: readUInt64(header, 24), // sh_offset
    size: readUInt64(header, 32), // sh_size
    link: header.readUInt32LE(40), // sh_link
    info: header.readUInt32LE(44), // sh_info
  };
}

/** Values above 2^53 are rounded, which does no harm: they lie outside any file either way. */
export function readUInt64(bytes: Buffer, offset: number): number {
  return Number(bytes.readBigUInt64LE(offset));
}
