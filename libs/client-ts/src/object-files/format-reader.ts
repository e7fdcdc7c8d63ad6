import type { BinaryFile } from './binary-file.js';
import type { LinkTables, ProgramRequirements, SharedLibrary } from './object-file.js';

/**
 * Reads one format of object file. It is only given files that start with that format's magic
 * number, and it throws an `ObjectFileError` for one that is damaged.
 */
export interface FormatReader {
  /** Returns undefined, and does not throw, if the file ends within its header. */
  architecture(file: BinaryFile): string | undefined;
  sharedLibrary(file: BinaryFile): SharedLibrary;
  programRequirements(file: BinaryFile): ProgramRequirements;
  linkTables(file: BinaryFile): LinkTables;
}
