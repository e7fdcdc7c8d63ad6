import type { SteadyRow } from '../definitions/rows.js';
import { median } from '../statistics/median.js';
import type { Subject } from '../subjects/subject.js';
import {
  callbacksOf,
  check,
  downloadOf,
  eventsOf,
  LARGE_MIB,
  MIB,
  type Operation,
  plainCopyOf,
  timed,
  uploadOf,
} from './operations.js';

const IN_FLIGHT = 256;
const EVENTS = 50_000;
const CALLBACKS = 500;

/** A synchronous call may take less time than reading the clock does, so this many are timed together. */
const SYNCHRONOUS_CALLS = 1000;

export interface Round {
  /** In the row's unit. */
  readonly value: number;
  /** How many calls, events or MiB it took. */
  readonly operations: number;
}

/** Works until `performance.now()` passes `deadline`, and at least once. */
export type Workload = (deadline: number) => Promise<Round>;

export const steadyWorkloads: Record<SteadyRow, (subject: Subject) => Workload> = {
  call: (subject) => (deadline) => oneAtATime(subject, deadline),
  'in-flight': callsInFlight,
  events: (subject) => repeated(eventsOf(subject, EVENTS), EVENTS, perSecond),
  upload: (subject) => repeated(uploadOf(subject, LARGE_MIB * MIB), LARGE_MIB, perSecond),
  download: (subject) => repeated(downloadOf(subject, LARGE_MIB * MIB), LARGE_MIB, perSecond),
  callback: (subject) => repeated(callbacksOf(subject, CALLBACKS), CALLBACKS, microsecondsEach),
  chains: chainsInFlight,
  'inner-awaits': innerAwaitsInFlight,
};

/** The baseline of the `upload` row. It needs no library. */
export function plainCopyWorkload(): Workload {
  return repeated(plainCopyOf(LARGE_MIB * MIB), LARGE_MIB, perSecond);
}

async function oneAtATime({ add }: Subject, deadline: number): Promise<Round> {
  const first = add(0, 0);
  if (typeof first === 'number') {
    const calls = async (): Promise<void> => {
      for (let a = 0; a < SYNCHRONOUS_CALLS; a++) check('add', add(a, 7), a + 7);
    };
    return repeated(() => timed(calls), SYNCHRONOUS_CALLS, microsecondsEach)(deadline);
  }
  await first;
  const times: number[] = [];
  let start = performance.now();
  do {
    check('add', await add(times.length, 7), times.length + 7);
    const end = performance.now();
    times.push(end - start);
    start = end;
  } while (start < deadline);
  return { value: microsecondsEach(1, median(times)), operations: times.length };
}

function callsInFlight({ add }: Subject): Workload {
  return inFlight(async (next) => {
    for (let a = next(); a > 0; a = next()) check('add', await add(a, 7), a + 7);
  });
}

function chainsInFlight({ newBox, boxValue }: Subject): Workload {
  return inFlight(async (next) => {
    for (let value = next(); value > 0; value = next()) check('A chain', await boxValue?.(newBox?.(value)), value);
  });
}

function innerAwaitsInFlight({ newBox, boxValue }: Subject): Workload {
  return inFlight(async (next) => {
    for (let value = next(); value > 0; value = next()) check('A box', await boxValue?.(await newBox?.(value)), value);
  });
}

/** Runs many copies of `loop` at once. `next` numbers their operations from 1, and gives 0 when time is up. */
function inFlight(loop: (next: () => number) => Promise<void>): Workload {
  return async (deadline) => {
    let operations = 0;
    let over = false;
    const next = (): number => {
      if (over) return 0;
      if (++operations % IN_FLIGHT === 0) over = performance.now() >= deadline;
      return operations;
    };
    const elapsed = await timed(async () => {
      await Promise.all(Array.from({ length: IN_FLIGHT }, () => loop(next)));
    });
    return { value: perSecond(operations, elapsed), operations };
  };
}

function repeated(operation: Operation, count: number, inUnit: typeof perSecond): Workload {
  return async (deadline) => {
    const times: number[] = [];
    do times.push(await operation());
    while (performance.now() < deadline);
    return { value: inUnit(count, median(times)), operations: count * times.length };
  };
}

function perSecond(count: number, milliseconds: number): number {
  return (1000 * count) / milliseconds;
}

function microsecondsEach(count: number, milliseconds: number): number {
  return (1000 * milliseconds) / count;
}
