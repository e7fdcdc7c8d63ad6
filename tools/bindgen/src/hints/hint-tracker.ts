import { BindError } from '../errors/bind-error.js';

/** Why a hint does not fit one declaration. It may still fit another that its pattern matches, or another overload. */
export class HintMismatch extends Error {}

/** Keeps track of the hints that fitted something. One that fitted nothing is the user's mistake. */
export class HintTracker {
  readonly #fitted = new Set<string>();
  readonly #mismatches = new Map<string, string>();

  /** Runs `apply`, which must change nothing if it throws. `path` is the hint's place in the options. */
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

  /** Of several reasons for one hint, the first is kept, unless a later one has a suggestion. */
  refuse(path: string, reason: string): void {
    const suggests = (text = '') => text.includes('Did you mean');
    if (!this.#mismatches.has(path) || (suggests(reason) && !suggests(this.#mismatches.get(path))))
      this.#mismatches.set(path, reason);
  }

  faults(): string[] {
    return [...this.#mismatches]
      .filter(([path]) => !this.#fitted.has(path))
      .map(([path, reason]) => `${path}: ${reason}`);
  }

  /** Throws a `BindError` that lists each hint that fitted nothing. */
  close(): void {
    const faults = this.faults();
    if (faults.length > 0) throw new BindError(['These hints do not fit the library:', ...faults].join('\n  '));
  }
}
