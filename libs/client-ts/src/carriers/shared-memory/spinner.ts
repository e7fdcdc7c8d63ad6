import { availableParallelism } from 'node:os';
import { performance } from 'node:perf_hooks';

/** Long enough for a sleeping host to wake and answer, so that both sides get back to spinning. */
const SPIN_MS = 0.1;

/** Reading the clock takes as long as several looks. */
const LOOKS_PER_CLOCK = 64;

/** This many spins in a row may fail before any is skipped. */
const FORGIVEN_MISSES = 3;
const MOST_SKIPPED = 128;

/**
 * Decides whether to spin before sleeping. Spinning only pays if the host answers quickly, and has a
 * processor to do it on. So after several misses it is tried less and less often, until it hits.
 */
export class Spinner {
  readonly #hasSpareProcessor = availableParallelism() > 1;
  #misses = 0;
  #toSkip = 0;

  /** Looks again and again for a moment, if that is worth trying. Returns whether a look found something. */
  spin(source: { look(): boolean }): boolean {
    if (!this.#hasSpareProcessor) return false;
    if (this.#toSkip > 0) {
      this.#toSkip--;
      return false;
    }
    const end = performance.now() + SPIN_MS;
    do {
      for (let look = 0; look < LOOKS_PER_CLOCK; look++) {
        if (!source.look()) continue;
        this.#misses = 0;
        return true;
      }
    } while (performance.now() < end);
    this.#misses++;
    if (this.#misses > FORGIVEN_MISSES) this.#toSkip = Math.min(2 ** (this.#misses - FORGIVEN_MISSES), MOST_SKIPPED);
    return false;
  }
}
