import { performance } from 'node:perf_hooks';

/** A library that has been silent for this long is taken to be one that does not print. */
const SILENCE_MS = 1000;

let printedAt = Number.NEGATIVE_INFINITY;

/** Notes that a library's output has just been forwarded. */
export function noteHostOutput(): void {
  printedAt = performance.now();
}

/** Whether some library has printed shortly before this reading of `performance.now()`. */
export function hasHostPrinted(now: number): boolean {
  return now - printedAt < SILENCE_MS;
}
