/** The files that make up a .NET library, at the places from which they will be copied. */
export interface Assets {
  /** The source of each file, by its path in the binding's folder of assemblies. */
  readonly files: ReadonlyMap<string, string>;
  /** The names of the assemblies whose public types are bound. */
  readonly assemblies: readonly string[];
  /** The names of the framework's own assemblies whose public types are bound. */
  readonly frameworkAssemblies: readonly string[];
  /** XML documentation files. Of two with one name, the first is used. */
  readonly documentation: readonly string[];
  /** Folders of reference assemblies, for a framework that is not installed here. */
  readonly referenceDirectories: readonly string[];
  /** Whether some of the files were picked for this runtime, and would not work on another. */
  readonly platformSpecific: boolean;
}

/** What is needed to collect a library's files. */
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
