import type { Subject } from '../subjects/subject.js';

export const MIB = 1024 * 1024;

/** The size of a large value, in MiB. */
export const LARGE_MIB = 64;

/** Each operation checks its answer, and gives the milliseconds that it took. */
export type Operation = () => Promise<number>;

export function check(what: string, actual: unknown, expected: unknown): void {
  if (actual !== expected) throw new Error(`${what} gave ${actual}, and should give ${expected}.`);
}

/** Runs `work` and gives the milliseconds that it took. */
export async function timed(work: () => Promise<void>): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

export function eventsOf({ readEvents }: Subject, count: number): Operation {
  return () =>
    timed(async () => {
      let next = 0;
      await readEvents?.(count, (number) => check('An event', number, next++));
      check('Counting the events', next, count);
    });
}

export function callbacksOf({ sumAnswers }: Subject, count: number): Operation {
  const double = (number: number): number => 2 * number;
  return () => timed(async () => check('sum_answers', await sumAnswers?.(count, double), count * (count - 1)));
}

export function uploadOf({ checksum }: Subject, length: number): Operation {
  const data = patternOf(length);
  let expected = length;
  for (let index = 0; index < length; index += 4093) expected = (Math.imul(expected, 31) + (index % 251)) >>> 0;
  return () => timed(async () => check('checksum', await checksum?.(data), expected));
}

/** What a copy costs at the least: in this process, into memory that has been touched before. */
export function plainCopyOf(length: number): Operation {
  const source = patternOf(length);
  const target = Buffer.alloc(length, 1);
  return async () => {
    // The pattern has no such byte, so the last copy cannot pass for this one.
    for (let index = 0; index < length; index += MIB) target[index] = 255;
    const start = performance.now();
    target.set(source);
    const elapsed = performance.now() - start;
    for (let index = 0; index < length; index += MIB) check('A copied byte', target[index], index % 251);
    return elapsed;
  };
}

export function downloadOf({ pattern }: Subject, length: number): Operation {
  // A whole number of the pattern's periods, so every block of the answer equals it.
  const block = patternOf(251 * 1024);
  return async () => {
    const start = performance.now();
    const bytes = (await pattern?.(length)) ?? new Uint8Array();
    const elapsed = performance.now() - start;
    check("The pattern's length", bytes.length, length);
    for (let offset = 0; offset < length; offset += block.length) {
      const part = bytes.subarray(offset, offset + block.length);
      check(`Comparing the pattern at ${offset}`, block.compare(part, 0, part.length, 0, part.length), 0);
    }
    return elapsed;
  };
}

function patternOf(length: number): Buffer {
  return Buffer.alloc(
    length,
    Uint8Array.from({ length: 251 }, (_, index) => index),
  );
}
