// What can be known of an object file, in terms that hold for every format. An object file is any
// file that a compiler or a linker writes: a program, a shared library or one compiled unit.

export type ObjectFormat = 'elf' | 'pe' | 'mach-o' | 'archive';

/** What the first bytes of a file say about it. */
export interface ObjectFileIdentity {
  readonly format: ObjectFormat;
  /**
   * The processor that the file is for, named as in `process.arch`. It is undefined if the format
   * has no reader, or if the file ends within its header.
   */
  readonly architecture: string | undefined;
}

/** What the system's loader sees of a shared library. */
export interface SharedLibrary {
  /** The name by which programs that link to the library ask for it. In ELF, the soname. */
  readonly installName: string | undefined;
  /** The names of the libraries that it links to. */
  readonly dependencies: readonly string[];
  /** The folders in which it looks for those. `$ORIGIN` stands for the library's own folder. */
  readonly searchPaths: readonly string[];
  /** The functions and variables that can be looked up by name, with each one's size in bytes. */
  readonly exports: ReadonlyMap<string, number>;
}

/** What a system must have in order to start a program. */
export interface ProgramRequirements {
  /** The path of the dynamic loader. It is undefined for a program that is linked statically. */
  readonly loader: string | undefined;
  /** The versions that it needs of its libraries' symbols, such as `GLIBC_2.34`. */
  readonly symbolVersions: readonly string[];
}

/** What the linker sees of a compiled unit or of a shared library. */
export interface LinkTables {
  readonly symbols: readonly LinkSymbol[];
  /** The symbols that each section refers to, by the section's index. */
  readonly references: ReadonlyMap<number, readonly LinkSymbol[]>;
}

export interface LinkSymbol {
  readonly name: string;
  /** The index of the section that defines the symbol, or 0 if the file only refers to it. */
  readonly section: number;
  /** Whether the symbol is invisible outside its own file. */
  readonly local: boolean;
}

/** Says that a file is damaged, or is not the kind of object file that was asked for. */
export class ObjectFileError extends Error {
  override readonly name = 'ObjectFileError';

  constructor(
    path: string,
    /** What is wrong, as a clause: `it has no PE header`. */
    readonly reason: string,
  ) {
    super(`${path} cannot be read as an object file: ${reason}.`);
  }
}
