import type { Cursor } from '../../clang/cursor.js';

/**
 * A question for the compiler, written as declarations that are parsed after the headers. libclang
 * reports neither a class's traits nor the members of a template instance, but it does report what
 * a declaration that mentions them refers to. A failure to compile is an answer too.
 */
export interface Probe {
  readonly source: string;
  /**
   * The probe derives from a final class, so the headers must be parsed with `final` defined away.
   */
  readonly ignoresFinal?: boolean;
  /**
   * Receives the declarations that compiled, and the first error. It may return a follow-up probe.
   */
  answer(declarations: readonly Cursor[], error: string | undefined): Probe | undefined;
}
