// The layout of a PE file, as Microsoft's "PE Format" gives it. Comments name the field at each
// offset. An address here is what that page calls an RVA: a distance from the module's start.
import type { BinaryFile } from './binary-file.js';

const DOS_HEADER_SIZE = 64;
/** The signature, and the COFF header that follows it. */
const FILE_HEADER_SIZE = 24;
const SECTION_HEADER_SIZE = 40;
const DIRECTORY_ENTRY_SIZE = 8;
const MOST_SECTIONS = 96;
const MAGIC = { pe32: 0x10b, pe32Plus: 0x20b };
const DLL_FLAG = 0x2000;
/** IMAGE_SCN_CNT_CODE and IMAGE_SCN_MEM_EXECUTE. */
const CODE_FLAGS = 0x20 | 0x20000000;

/** Node's names for the values of `Machine`. */
const MACHINES: Readonly<Record<number, string>> = {
  332: 'ia32',
  448: 'arm',
  452: 'arm',
  34404: 'x64',
  43620: 'arm64',
};

/** The tables that are in use here, by their place among the data directories. */
export enum Directory {
  Exports = 0,
  Imports = 1,
  DelayedImports = 13,
  Clr = 14,
}

/** A part of the file, and where it is loaded. */
export interface PeSection {
  readonly name: string;
  readonly address: number;
  /** Its size once loaded. Whatever the file does not supply is zero. */
  readonly loadedSize: number;
  readonly offset: number;
  readonly storedSize: number;
  readonly isCode: boolean;
}

/** Finds the sections and tables of a 32-bit or 64-bit PE file, and reads them by address. */
export class PeFile {
  readonly architecture: string;
  readonly isLibrary: boolean;
  /** The DOS program before the PE header, where linkers leave their marks. */
  readonly stub: Buffer;
  readonly majorLinkerVersion: number;
  /** The address that a 32-bit module prefers to be loaded at. It is 0 for a 64-bit one. */
  readonly imageBase32: number;
  readonly sections: readonly PeSection[];
  readonly #file: BinaryFile;
  readonly #directories: Buffer;
  readonly #contents = new Map<PeSection, Buffer>();
  /** A damaged table could list one long name many times. Real names hardly overlap. */
  #textAllowance: number;

  constructor(file: BinaryFile) {
    this.#file = file;
    this.#textAllowance = 2 * file.size;
    const start = file.read(0, DOS_HEADER_SIZE, 'its DOS header').readUInt32LE(60); // e_lfanew
    const header = file.read(start, FILE_HEADER_SIZE, 'its PE header');
    const signature = header.toString('latin1', 0, 4);
    if (signature.startsWith('NE')) throw file.error('it is for 16-bit Windows');
    if (signature !== 'PE\0\0') throw file.error('it has no PE header');
    const machine = header.readUInt16LE(4); // Machine
    this.architecture = MACHINES[machine] ?? `processor type ${machine}`;
    this.isLibrary = (header.readUInt16LE(22) & DLL_FLAG) !== 0; // Characteristics
    this.stub = file.read(0, start, 'its DOS program');

    const optionalSize = header.readUInt16LE(20); // SizeOfOptionalHeader
    const optional = file.read(start + FILE_HEADER_SIZE, optionalSize, 'its optional header');
    const magic = optionalSize >= 2 ? optional.readUInt16LE(0) : 0;
    const directoriesAt = magic === MAGIC.pe32 ? 96 : 112;
    if (!Object.values(MAGIC).includes(magic) || optionalSize < directoriesAt) {
      throw file.error('its optional header is not that of a DLL or a program');
    }
    this.majorLinkerVersion = optional.readUInt8(2);
    this.imageBase32 = magic === MAGIC.pe32 ? optional.readUInt32LE(28) : 0;
    const count = optional.readUInt32LE(directoriesAt - 4); // NumberOfRvaAndSizes
    this.#directories = optional.subarray(directoriesAt, directoriesAt + count * DIRECTORY_ENTRY_SIZE);

    const sectionCount = header.readUInt16LE(6); // NumberOfSections
    this.sections = this.#readSections(start + FILE_HEADER_SIZE + optionalSize, sectionCount);
  }

  /** Where a table lies, or undefined if the file has no such table. */
  directory(directory: Directory): { address: number; size: number } | undefined {
    const at = directory * DIRECTORY_ENTRY_SIZE;
    if (at + DIRECTORY_ENTRY_SIZE > this.#directories.length) return undefined;
    const address = this.#directories.readUInt32LE(at);
    return address === 0 ? undefined : { address, size: this.#directories.readUInt32LE(at + 4) };
  }

  sectionAt(address: number): PeSection | undefined {
    return this.sections.find((each) => address >= each.address && address < each.address + each.loadedSize);
  }

  /** The bytes that the file stores for a section. */
  contentOf(section: PeSection): Buffer {
    const content = this.#contents.get(section) ?? this.#file.read(section.offset, section.storedSize, 'a section');
    this.#contents.set(section, content);
    return content;
  }

  /** The stored bytes from an address to the end of its section. `what` names them in an error. */
  bytesFrom(address: number, what: string): Buffer {
    const section = this.sectionAt(address);
    if (!section) throw this.#file.error(`${what} lies outside every section`);
    return this.contentOf(section).subarray(address - section.address);
  }

  /** Exactly `size` bytes at an address. An empty table need not have an address. */
  bytesAt(address: number, size: number, what: string): Buffer {
    const bytes = size === 0 ? Buffer.alloc(0) : this.bytesFrom(address, what);
    if (bytes.length < size) throw this.#file.error(`${what} runs past the end of its section`);
    return bytes.subarray(0, size);
  }

  /** The text at an address, which a zero ends. */
  textAt(address: number, what: string): string {
    const bytes = this.bytesFrom(address, what);
    const end = bytes.indexOf(0);
    if (end < 0) throw this.#file.error(`${what} runs past the end of its section`);
    this.#textAllowance -= end;
    if (this.#textAllowance < 0) throw this.#file.error('its names overlap');
    return bytes.toString('utf8', 0, end);
  }

  /** Makes the error for something that is wrong with this file. */
  error(reason: string): Error {
    return this.#file.error(reason);
  }

  #readSections(offset: number, count: number): PeSection[] {
    if (count > MOST_SECTIONS) throw this.#file.error(`it claims to have ${count} sections`);
    const size = count * SECTION_HEADER_SIZE;
    const sections = this.#file.readTable(offset, size, SECTION_HEADER_SIZE, 'its section headers').map(parseSection);
    // Windows refuses a file that is cut short, even if all of its tables are there.
    const isCutShort = sections.some((each) => each.storedSize > 0 && each.offset + each.storedSize > this.#file.size);
    if (isCutShort) throw this.#file.error('it ends before the end of its sections');
    return sections;
  }
}

function parseSection(header: Buffer): PeSection {
  const offset = header.readUInt32LE(20); // PointerToRawData
  const rawSize = header.readUInt32LE(16); // SizeOfRawData
  return {
    name: header.toString('latin1', 0, 8).replace(/\0.*/s, ''),
    address: header.readUInt32LE(12), // VirtualAddress
    // Old linkers leave VirtualSize zero.
    loadedSize: Math.max(header.readUInt32LE(8), rawSize),
    offset,
    // Some linkers give a size and no offset to a section that holds only zeros.
    storedSize: offset === 0 ? 0 : rawSize,
    isCode: (header.readUInt32LE(36) & CODE_FLAGS) !== 0, // Characteristics
  };
}
