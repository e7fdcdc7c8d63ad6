import { BindError } from '../errors/bind-error.js';

/**
 * Says why a hint does not fit one declaration. It is not yet an error, because the hint may fit
 * another overload, or another match of its pattern.
 */
export class HintMismatch extends Error {}

/**
 * Records which hints fitted at least one declaration. A hint that fitted none is the user's
 * mistake, and all such hints are reported together.
 */
export class HintTracker {
  readonly #fitted = new Set<string>();
  readonly #mismatches = new Map<string, string>();

  /**
   * Runs `apply`, and returns whether the hint fitted. `apply` must change nothing if it throws.
   * `path` is the hint's place in the options.
   */
  attempt(path: string, apply: () => void): boolean {
    try {
      apply();
      this.#fitted.add(path);
      return true;
    } catch (error) {
      if (!(error instanceof HintMismatch)) throw error;
      this.refuse(path, error.message);
      return false;
    }
  }

  /**
   * Records why a hint did not fit. The first reason is kept, unless only a later one has a
   * suggestion.
   */
  refuse(path: string, reason: string): void {
    const suggests = (text = '') => text.includes('Did you mean');
    if (!this.#mismatches.has(path) || (suggests(reason) && !suggests(this.#mismatches.get(path)))) {
      this.#mismatches.set(path, reason);
    }
  }

  /** A line for each hint that has fitted nothing so far. */
  faults(): string[] {
    return [...this.#mismatches]
      .filter(([path]) => !this.#fitted.has(path))
      .map(([path, reason]) => `${path}: ${reason}`);
  }

  /** Throws a `BindError` that lists each hint that fitted nothing. */
  close(): void {
    const faults = this.faults();
    if (faults.length > 0) {
      throw new BindError(['These hints do not fit the library:', ...faults].join('\n  '));
    }
  }
}
