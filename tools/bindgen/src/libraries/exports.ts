import type { CallingConvention } from '#client';

/** A function or a variable that the host will find. */
export interface Export {
  /** What the host asks the loader for: a name as it is exported, or `#12` for an ordinal. */
  readonly symbol: string;
  /** The file name of the DLL that exports it. It is absent for the C runtime, and on Linux. */
  readonly library?: string;
  /** Its size in bytes. A DLL does not record that. */
  readonly size?: number;
  /** Whether it is known not to be a function. */
  readonly isData?: boolean;
  readonly decoration?: Decoration | undefined;
}

/** What the exported name of a 32-bit function, such as `_Open@8`, says about how to call it. */
export interface Decoration {
  readonly exported: string;
  readonly convention: CallingConvention;
  /** The size of the arguments. A leading underscore alone gives none, and is weaker evidence. */
  readonly argumentBytes: number | undefined;
}

/** What the host will find in a binding's libraries. A `symbol` here is the compiler's for a declaration. */
export interface Exports {
  /** Whether one of the named libraries itself defines a symbol, as opposed to a dependency. */
  isOwn(symbol: string): boolean;
  find(symbol: string): Export | undefined;
  /** As `find`, for a function that a hint names and the headers need not declare. */
  findByName(name: string): Export | undefined;
  /** As `findByName`, for what a shim calls. That may also be in the C runtime, or in Windows itself. */
  findImport(name: string): Export | undefined;
  /** Why a C symbol is absent, and what may be done about it. */
  explainAbsence(symbol: string): string;
  /** The names that a DLL exports both with an `A` and with a `W` at the end, without those letters. */
  pairedStems(): string[];
  /** Why the host cannot reach the libraries' `errno` and `free`. It is undefined if it can. */
  explainUnreachableRuntime(): string | undefined;
}
