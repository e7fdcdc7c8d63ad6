// Reads PE, the format of Windows. Comments name the fields of Microsoft's "PE Format".
import type { BinaryFile } from './binary-file.js';
import { ObjectFileError } from './object-file.js';
import { abiOf } from './pe-abi.js';
import { Directory, PeFile } from './pe-file.js';
import type { ModuleExport, ModuleImport, WindowsModule } from './windows-module.js';

const ENTRY_SIZE = { exportDirectory: 40, import: 20, delayedImport: 32, clrHeader: 20 };
const IL_ONLY = 0x1;
/** Marks an assembly whose native code was compiled ahead of time from its IL. */
const READY_TO_RUN = 0x4;
/** Marks a delayed import that holds RVAs. Visual C++ 6 wrote whole addresses instead. */
const HOLDS_RVAS = 0x1;

/** The processor of a PE file, or undefined if its headers are damaged. */
export function peArchitecture(file: BinaryFile): string | undefined {
  try {
    return new PeFile(file).architecture;
  } catch (error) {
    if (error instanceof ObjectFileError) return undefined;
    throw error;
  }
}

/** Reads what the loader sees of a PE file. */
export function peModule(file: BinaryFile): WindowsModule {
  const pe = new PeFile(file);
  const imports = [...readImports(pe), ...readDelayedImports(pe)];
  return {
    architecture: pe.architecture,
    isLibrary: pe.isLibrary,
    managed: managedKindOf(pe),
    abi: abiOf(pe, imports),
    exports: readExports(pe),
    imports,
  };
}

function managedKindOf(pe: PeFile): WindowsModule['managed'] {
  const clr = pe.directory(Directory.Clr);
  if (!clr) return 'no';
  const flags = pe.bytesAt(clr.address, ENTRY_SIZE.clrHeader, 'its .NET header').readUInt32LE(16);
  return (flags & (IL_ONLY | READY_TO_RUN)) === 0 ? 'mixed' : 'il-only';
}

/** The table of addresses has an entry for each ordinal. Names lead to its entries by index. */
function readExports(pe: PeFile): ModuleExport[] {
  const table = pe.directory(Directory.Exports);
  if (!table) return [];
  const header = pe.bytesAt(table.address, ENTRY_SIZE.exportDirectory, 'its export table');
  const firstOrdinal = header.readUInt32LE(16); // Ordinal Base
  const count = header.readUInt32LE(20); // Address Table Entries
  const addresses = pe.bytesAt(header.readUInt32LE(28), count * 4, 'its table of export addresses');
  const names = readExportNames(pe, header, count);

  const exports: ModuleExport[] = [];
  for (let index = 0; index < count; index++) {
    const address = addresses.readUInt32LE(index * 4);
    // Ordinals that are not in use leave gaps.
    if (address === 0) continue;
    // An address inside the export table is that of a forwarder's text.
    const isForwarded = address >= table.address && address < table.address + table.size;
    const forwardedTo = isForwarded ? parseForwarder(pe, address) : undefined;
    const isData = !isForwarded && pe.sectionAt(address)?.isCode === false;
    for (const name of names.get(index) ?? [undefined]) {
      exports.push({ name, ordinal: firstOrdinal + index, address, isData, forwardedTo });
    }
  }
  return exports;
}

/** The exported names, by their index in the table of addresses. */
function readExportNames(pe: PeFile, header: Buffer, addressCount: number): Map<number, string[]> {
  const count = header.readUInt32LE(24); // Number of Name Pointers
  const pointers = pe.bytesAt(header.readUInt32LE(32), count * 4, 'its table of export names');
  const indexes = pe.bytesAt(header.readUInt32LE(36), count * 2, 'its table of ordinals');
  const names = new Map<number, string[]>();
  for (let position = 0; position < count; position++) {
    const index = indexes.readUInt16LE(position * 2);
    if (index >= addressCount) throw pe.error('an exported name has no address');
    const aliases = names.get(index) ?? [];
    aliases.push(pe.textAt(pointers.readUInt32LE(position * 4), 'an exported name'));
    names.set(index, aliases);
  }
  return names;
}

/** A forwarder reads `NTDLL.RtlFreeHeap` or `other.#12`. The DLL's name may hold dots itself. */
function parseForwarder(pe: PeFile, address: number): ModuleExport['forwardedTo'] {
  const text = pe.textAt(address, 'a forwarded export');
  const dot = text.lastIndexOf('.');
  if (dot < 0) throw pe.error('a forwarded export names no DLL');
  const library = text.slice(0, dot);
  const hasExtension = /\.[a-z][a-z\d]*$/i.test(library);
  return { library: hasExtension ? library : `${library}.dll`, symbol: text.slice(dot + 1) };
}

function readImports(pe: PeFile): ModuleImport[] {
  const NAME = 12;
  return listed(pe, Directory.Imports, ENTRY_SIZE.import, NAME).map((entry) => ({
    library: pe.textAt(entry.readUInt32LE(NAME), "an imported DLL's name"),
    isDelayed: false,
  }));
}

function readDelayedImports(pe: PeFile): ModuleImport[] {
  const NAME = 4;
  return listed(pe, Directory.DelayedImports, ENTRY_SIZE.delayedImport, NAME).map((entry) => {
    const stored = entry.readUInt32LE(NAME);
    const isWhole = (entry.readUInt32LE(0) & HOLDS_RVAS) === 0 && stored >= pe.imageBase32; // Attributes
    const address = isWhole ? stored - pe.imageBase32 : stored;
    return { library: pe.textAt(address, "a delay-loaded DLL's name"), isDelayed: true };
  });
}

/** The entries of a table of imports. It ends at the first whose name, at `nameOffset`, is zero. */
function listed(pe: PeFile, directory: Directory, entrySize: number, nameOffset: number): Buffer[] {
  const table = pe.directory(directory);
  if (!table) return [];
  const bytes = pe.bytesFrom(table.address, 'a table of imports');
  const entries: Buffer[] = [];
  for (let start = 0; start + entrySize <= bytes.length; start += entrySize) {
    if (bytes.readUInt32LE(start + nameOffset) === 0) break;
    entries.push(bytes.subarray(start, start + entrySize));
  }
  return entries;
}
