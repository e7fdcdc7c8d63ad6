// What can be known of a Windows DLL or program. Windows calls either one a module.

/** What the Windows loader sees of a DLL or a program. */
export interface WindowsModule {
  /** The processor that it is for, named as in `process.arch`. */
  readonly architecture: string;
  /** Whether it is a DLL, as opposed to a program. */
  readonly isLibrary: boolean;
  /** Whether it is a .NET assembly. A mixed one, as C++/CLI makes, also holds native code. */
  readonly managed: 'no' | 'il-only' | 'mixed';
  /** Whose ABI its code follows: MinGW's or, failing any sign of that, Microsoft's. */
  readonly abi: 'gnu' | 'microsoft';
  readonly exports: readonly ModuleExport[];
  readonly imports: readonly ModuleImport[];
}

/** One way to reach a function or a variable. Several names may share an ordinal. */
export interface ModuleExport {
  /** It is undefined if only the ordinal reaches the export. */
  readonly name: string | undefined;
  readonly ordinal: number;
  /** Its distance from the start of the loaded module. Aliases have the same one. */
  readonly address: number;
  /** Whether it lies in memory that cannot be run, and so is a variable. */
  readonly isData: boolean;
  /** If another DLL supplies it: that DLL's file name, and the name or `#ordinal` there. */
  readonly forwardedTo: { readonly library: string; readonly symbol: string } | undefined;
}

/** A DLL that a module needs. */
export interface ModuleImport {
  readonly library: string;
  /** Whether it is loaded only when one of its functions is first called. */
  readonly isDelayed: boolean;
}
