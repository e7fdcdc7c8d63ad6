/** The files that make up a .NET library, wherever they are now. */
export interface Assets {
  /** The source of each file, by its path in the binding's folder of assemblies. */
  readonly files: ReadonlyMap<string, string>;
  /** Those of the files whose surface is bound. */
  readonly assemblies: readonly string[];
  /** Names of the framework's own assemblies whose surface is bound. */
  readonly frameworkAssemblies: readonly string[];
  /** XML documentation files. Of two with one name, the first is used. */
  readonly documentation: readonly string[];
  /** Folders of reference assemblies, for a framework that is not installed here. */
  readonly referenceDirectories: readonly string[];
  /** Some of the files were picked for the runtime, and would not do on another. */
  readonly platformSpecific: boolean;
}

/** What gathering a library's files depends on. */
export interface GatherContext {
  readonly baseDirectory: string;
  /** The runtime identifier to pick assets for. */
  readonly runtime: string;
  /** An empty folder that is removed after the files have been copied. */
  readonly scratch: string;
  readonly progress: (message: string) => void;
}

/** A path without its last extension. */
export function stemOf(path: string): string {
  return path.replace(/\.[^./\\]*$/, '');
}
