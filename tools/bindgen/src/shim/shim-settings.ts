import type { LinkedLibrary } from '../libraries/linked-library.js';
import type { Target } from '../target/target.js';

/** What a shim is built from, and with. */
export interface ShimSettings {
  readonly target: Target;
  readonly language: 'c' | 'c++';
  /** The compiler that the user chose, if any. */
  readonly compiler: string | undefined;
  /** The absolute paths of the headers. */
  readonly headers: readonly string[];
  /** The flags, which are used both to compile and to link. */
  readonly flags: readonly string[];
  /** For a DLL: the flags with which libclang chose the target and its system headers. */
  readonly systemFlags: readonly string[];
  readonly libraries: readonly LinkedLibrary[];
}
