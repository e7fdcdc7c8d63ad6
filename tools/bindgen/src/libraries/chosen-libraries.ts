import type { Target } from '../target/target.js';
import type { Exports } from './exports.js';
import type { LinkedLibrary } from './linked-library.js';

/** A binding's libraries, and the system that they are for. */
export interface ChosenLibraries {
  readonly target: Target;
  readonly libraries: readonly LinkedLibrary[];
  /** Matches their exports with the functions and variables that the headers declare, by name. */
  readonly exportsFor: (declared: () => ReadonlySet<string>) => Exports;
}
