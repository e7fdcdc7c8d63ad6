import type { SteadyRow } from '../definitions/rows.js';
import { median } from '../statistics/median.js';
import type { Subject } from '../subjects/subject.js';
import { callbacksOf, check, downloadOf, eventsOf, MIB, type Operation, timed, uploadOf } from './operations.js';

const IN_FLIGHT = 256;
const EVENTS = 50_000;
const CALLBACKS = 500;
const MEBIBYTES = 64;

/** A synchronous call takes less time than reading the clock does, so this many are timed together. */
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
  'in-flight': (subject) => (deadline) => inFlight(subject, deadline),
  events: (subject) => repeated(eventsOf(subject, EVENTS), EVENTS, perSecond),
  upload: (subject) => repeated(uploadOf(subject, MEBIBYTES * MIB), MEBIBYTES, perSecond),
  download: (subject) => repeated(downloadOf(subject, MEBIBYTES * MIB), MEBIBYTES, perSecond),
  callback: (subject) => repeated(callbacksOf(subject, CALLBACKS), CALLBACKS, microsecondsEach),
};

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

/** Each caller makes its next call as soon as it has its answer. */
async function inFlight({ add }: Subject, deadline: number): Promise<Round> {
  let operations = 0;
  let over = false;
  const caller = async (_: unknown, b: number): Promise<void> => {
    while (!over) {
      const a = ++operations;
      if (a % IN_FLIGHT === 0) over = performance.now() >= deadline;
      check('add', await add(a, b), a + b);
    }
  };
  const elapsed = await timed(async () => void (await Promise.all(Array.from({ length: IN_FLIGHT }, caller))));
  return { value: perSecond(operations, elapsed), operations };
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
