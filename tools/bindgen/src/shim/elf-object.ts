/** What the linker sees of a 64-bit little-endian ELF file. */
export interface ElfObject {
  readonly symbols: readonly ElfSymbol[];
  /** For each section that has relocations, by its index: the symbols that it refers to. */
  readonly references: ReadonlyMap<number, readonly ElfSymbol[]>;
}

export interface ElfSymbol {
  readonly name: string;
  /** The index of the section that defines it, or 0 if the file only refers to it. */
  readonly section: number;
  readonly local: boolean;
}

interface Section {
  readonly type: number;
  readonly bytes: Buffer;
  readonly link: number;
  readonly info: number;
}

const sectionTypes = { symbols: 2, relocations: 4, dynamicSymbols: 11, extendedIndexes: 18 };
const entrySize = 24;
const extendedIndex = 0xffff;

/** Reads an object file, or a shared library's dynamic symbols. Any other format reads as empty. */
export function readElfObject(file: Buffer): ElfObject {
  if (file.toString('latin1', 0, 6) !== '\x7fELF\x02\x01') return { symbols: [], references: new Map() };
  const sections = readSections(file);
  const ofType = (type: number) => sections.find((section) => section.type === type);
  const table = ofType(sectionTypes.dynamicSymbols) ?? ofType(sectionTypes.symbols);
  const names = sections[table?.link ?? 0]?.bytes ?? Buffer.alloc(0);
  const indexes = ofType(sectionTypes.extendedIndexes)?.bytes;
  const symbols = entries(table).map((entry, index): ElfSymbol => {
    const start = entry.readUInt32LE(0);
    const section = entry.readUInt16LE(6);
    return {
      name: names.toString('latin1', start, names.indexOf(0, start)),
      section: section === extendedIndex && indexes ? indexes.readUInt32LE(index * 4) : section,
      local: entry.readUInt8(4) >> 4 === 0,
    };
  });
  const references = new Map<number, ElfSymbol[]>();
  for (const section of sections.filter(({ type }) => type === sectionTypes.relocations)) {
    references.set(
      section.info,
      entries(section).flatMap((entry) => symbols[entry.readUInt32LE(12)] ?? []),
    );
  }
  return { symbols, references };
}

function readSections(file: Buffer): Section[] {
  const start = Number(file.readBigUInt64LE(0x28));
  if (start === 0) return [];
  // A count that does not fit in the file's header is in the size field of section 0.
  const count = file.readUInt16LE(0x3c) || Number(file.readBigUInt64LE(start + 32));
  return Array.from({ length: count }, (_, index) => {
    const header = file.subarray(start + index * 64);
    const offset = Number(header.readBigUInt64LE(24));
    return {
      type: header.readUInt32LE(4),
      bytes: file.subarray(offset, offset + Number(header.readBigUInt64LE(32))),
      link: header.readUInt32LE(40),
      info: header.readUInt32LE(44),
    };
  });
}

function entries(section: Section | undefined): Buffer[] {
  if (!section) return [];
  return Array.from({ length: section.bytes.length / entrySize }, (_, index) =>
    section.bytes.subarray(index * entrySize, (index + 1) * entrySize),
  );
}
