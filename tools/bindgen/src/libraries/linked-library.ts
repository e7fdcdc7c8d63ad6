/** A shared library that a binding loads, and that its shim links to. */
export interface LinkedLibrary {
  /** The absolute path of the file on this machine. */
  readonly path: string;
  /**
   * The name that the contract stores: a soname for an installed library, or else a path relative
   * to the binding.
   */
  readonly name: string;
}
