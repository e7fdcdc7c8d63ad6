// Reads COFF, the format of a compiled unit for Windows. Comments name the fields of Microsoft's
// "PE Format".
import type { BinaryFile } from './binary-file.js';
import type { LinkSymbol, LinkTables } from './object-file.js';

const ENTRY_SIZE = { header: 20, section: 40, symbol: 18, relocation: 10 };
const STORAGE_CLASS = { external: 2, weakExternal: 105 };
/** Stands for the section of a symbol that is defined, and has no section of its own. */
const NO_SECTION = -1;

/** Reads a unit's symbols, and which sections refer to them. */
export function coffLinkTables(file: BinaryFile): LinkTables {
  const header = file.read(0, ENTRY_SIZE.header, 'its header');
  const byIndex = readSymbols(file, header);
  const start = ENTRY_SIZE.header + header.readUInt16LE(16); // SizeOfOptionalHeader
  const size = header.readUInt16LE(2) * ENTRY_SIZE.section; // NumberOfSections
  const references = new Map<number, LinkSymbol[]>();
  for (const [index, section] of file.readTable(start, size, ENTRY_SIZE.section, 'its section headers').entries()) {
    const offset = section.readUInt32LE(24); // PointerToRelocations
    const length = section.readUInt16LE(32) * ENTRY_SIZE.relocation; // NumberOfRelocations
    const relocations = file.readTable(offset, length, ENTRY_SIZE.relocation, 'a table of relocations');
    const targets = relocations.flatMap((entry) => byIndex.get(entry.readUInt32LE(4)) ?? []); // SymbolTableIndex
    // Sections are numbered from 1.
    references.set(index + 1, targets);
  }
  return { symbols: [...byIndex.values()], references };
}

/** The symbols by index. Auxiliary entries follow some of them, and take up indexes too. */
function readSymbols(file: BinaryFile, header: Buffer): Map<number, LinkSymbol> {
  const offset = header.readUInt32LE(8); // PointerToSymbolTable
  const size = header.readUInt32LE(12) * ENTRY_SIZE.symbol; // NumberOfSymbols
  const entries = file.readTable(offset, size, ENTRY_SIZE.symbol, 'its symbol table');
  // The table of long names follows, and starts with its own size.
  const stringsSize = file.read(offset + size, 4, 'its string table').readUInt32LE(0);
  const strings = file.read(offset + size, stringsSize, 'its string table');

  const symbols = new Map<number, LinkSymbol>();
  let next = 0;
  for (const [index, entry] of entries.entries()) {
    if (index < next) continue;
    next = index + 1 + entry.readUInt8(17); // NumberOfAuxSymbols
    const name = entry.readUInt32LE(0) === 0 ? strings.subarray(entry.readUInt32LE(4)) : entry.subarray(0, 8);
    const end = name.indexOf(0);
    const section = entry.readInt16LE(12); // SectionNumber
    const storageClass = entry.readUInt8(16);
    // A variable with no initial value has no section, and its size as its Value.
    const isCommon = section === 0 && entry.readUInt32LE(8) !== 0;
    symbols.set(index, {
      name: name.toString('utf8', 0, end < 0 ? name.length : end),
      section: isCommon || storageClass === STORAGE_CLASS.weakExternal ? NO_SECTION : section,
      local: !Object.values(STORAGE_CLASS).includes(storageClass),
    });
  }
  return symbols;
}
