import type { LinkedLibrary } from '../libraries/linked-library.js';

/** What a shim is built from, and with. */
export interface ShimSettings {
  readonly language: 'c' | 'c++';
  /** The user's choice, if any. */
  readonly compiler: string | undefined;
  /** Absolute paths. */
  readonly headers: readonly string[];
  /** For compiling and linking alike. */
  readonly flags: readonly string[];
  readonly libraries: readonly LinkedLibrary[];
}
