export interface LinkedLibrary {
  /** Absolute. */
  readonly path: string;
  /** As `NativeLibrary.libraries` has it. */
  readonly name: string;
}
