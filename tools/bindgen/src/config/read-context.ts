/** What a reader needs to know beside the binding's own options. */
export interface ReadContext {
  /** The binding's name. */
  readonly name: string;
  /** The folder that relative paths in the options start from. */
  readonly baseDirectory: string;
  /**
   * Where the binding will be. Paths in the contract are relative to it. It may hold an earlier
   * binding: only read it.
   */
  readonly outDirectory: string;
  /**
   * An empty folder for the reader's own files (a shim, assemblies). It replaces `outDirectory` if
   * all goes well.
   */
  readonly stagingDirectory: string;
  /** Says what is going on, in a few words, during a step that may be long. */
  readonly progress: (message: string) => void;
  /** Reports something that the user should put right, and that does not stop the bind. */
  readonly warn: (message: string) => void;
}
