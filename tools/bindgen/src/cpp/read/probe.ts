import type { Cursor } from '../../clang/cursor.js';

/**
 * A question for the compiler, put as declarations after the headers. libclang tells neither a class's traits nor the
 * members of a template's instance, but it does say what a declaration that mentions them refers to. A declaration
 * that does not compile is an answer too.
 */
export interface Probe {
  readonly source: string;
  /** It derives from a final class, so the headers are read as if they never said `final`. */
  readonly ignoresFinal?: boolean;
  /** Gets the declarations that compiled, and the first error. It may ask more. */
  answer(declarations: readonly Cursor[], error: string | undefined): Probe | undefined;
}
