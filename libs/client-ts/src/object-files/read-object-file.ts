// The one place where the client and the tools read object files. None of a file's code is run.
// A file that is damaged, or of the wrong kind, gives an `ObjectFileError`. One that cannot be
// opened gives Node's own error.
import { BinaryFile } from './binary-file.js';
import { coffLinkTables } from './coff-reader.js';
import { elfReader } from './elf-reader.js';
import type { FormatReader } from './format-reader.js';
import type {
  LinkTables,
  ObjectFileIdentity,
  ObjectFormat,
  ProgramRequirements,
  SharedLibrary,
} from './object-file.js';
import { peArchitecture, peModule } from './pe-reader.js';
import type { WindowsModule } from './windows-module.js';

export * from './object-file.js';
export * from './windows-module.js';

interface KnownFormat {
  readonly format: ObjectFormat;
  /** Matches the start of a file, read as Latin-1. */
  readonly magic: RegExp;
  /** A format with no reader is still recognized, so that a message can say what a file is. */
  readonly reader?: FormatReader;
  readonly architecture?: FormatReader['architecture'];
}

/**
 * To support another format, write its `FormatReader` and name it here. PE has ordinals and
 * forwarders in place of symbol tables, so `readWindowsModule` describes it in its own terms.
 */
const FORMATS: readonly KnownFormat[] = [
  { format: 'elf', magic: /^\x7fELF/, reader: elfReader, architecture: elfReader.architecture },
  { format: 'pe', magic: /^MZ/, architecture: peArchitecture },
  { format: 'mach-o', magic: /^(\xcf\xfa\xed\xfe|\xca\xfe\xba\xbe)/ },
  { format: 'archive', magic: /^!<(arch|thin)>/ },
];
const LONGEST_MAGIC = 8;

/** Tells a file's format and processor. Returns undefined if it is not an object file. */
export function identifyObjectFile(path: string): ObjectFileIdentity | undefined {
  return BinaryFile.open(path, (file) => {
    const known = formatOf(file);
    return known && { format: known.format, architecture: known.architecture?.(file) };
  });
}

/** Reads what a shared library exports, and which libraries it depends on. */
export function readSharedLibrary(path: string): SharedLibrary {
  return BinaryFile.open(path, (file) => readerFor(file).sharedLibrary(file));
}

/** Reads what a Windows DLL or program exports and imports, and what made it. */
export function readWindowsModule(path: string): WindowsModule {
  return BinaryFile.open(path, (file) => {
    if (formatOf(file)?.format !== 'pe') throw file.error('it is not a Windows DLL or program');
    return peModule(file);
  });
}

/** Reads what a system must have in order to start a program. */
export function readProgramRequirements(path: string): ProgramRequirements {
  return BinaryFile.open(path, (file) => readerFor(file).programRequirements(file));
}

/** Reads the symbols of a compiled unit or a shared library, and which sections refer to them. */
export function readLinkTables(path: string): LinkTables {
  return BinaryFile.open(path, (file) => readerFor(file).linkTables(file));
}

/** As `readLinkTables`, for a unit that was compiled for Windows. Such a file has no magic number. */
export function readCoffLinkTables(path: string): LinkTables {
  return BinaryFile.open(path, coffLinkTables);
}

function formatOf(file: BinaryFile): KnownFormat | undefined {
  const start = file.readStart(LONGEST_MAGIC).toString('latin1');
  return FORMATS.find(({ magic }) => magic.test(start));
}

function readerFor(file: BinaryFile): FormatReader {
  const known = formatOf(file);
  if (!known) throw file.error('its format is not known');
  if (!known.reader) throw file.error(`the format '${known.format}' is not supported`);
  return known.reader;
}
