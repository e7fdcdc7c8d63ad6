import { BindError } from '../bind-error.js';

/** Why a hint does not fit one declaration. It may still fit another that its pattern matches, or another overload. */
export class Misfit extends Error {}

/** Keeps track of the hints that fitted something. One that fitted nothing is the user's mistake. */
export class Ledger {
  readonly #fitted = new Set<string>();
  readonly #misfits = new Map<string, string>();

  /** Runs `apply`, which must change nothing if it throws. `path` is the hint's place in the options. */
  attempt(path: string, apply: () => void): boolean {
    try {
      apply();
      this.#fitted.add(path);
      return true;
    } catch (error) {
      if (!(error instanceof Misfit)) throw error;
      this.refuse(path, error.message);
      return false;
    }
  }

  /** Of several reasons for one hint, the first is kept, unless a later one has a suggestion. */
  refuse(path: string, reason: string): void {
    const suggests = (text = '') => text.includes('Did you mean');
    if (!this.#misfits.has(path) || (suggests(reason) && !suggests(this.#misfits.get(path))))
      this.#misfits.set(path, reason);
  }

  faults(): string[] {
    return [...this.#misfits].filter(([path]) => !this.#fitted.has(path)).map(([path, reason]) => `${path}: ${reason}`);
  }

  /** Throws a `BindError` that lists each hint that fitted nothing. */
  close(): void {
    const faults = this.faults();
    if (faults.length > 0) throw new BindError(['These hints do not fit the library:', ...faults].join('\n  '));
  }
}
