import { type Time, TimeKind } from '../generated/outrigger/v1/value.js';

const TICKS_PER_MS = 10_000n;

/** What a `Date` cannot hold of the time that it came from: the ticks below a millisecond, the kind and the offset. */
const originals = new WeakMap<Date, Time>();

export function decodeTime(time: Time): Date {
  const date = new Date(millisecondsOf(time));
  originals.set(date, time);
  return date;
}

export function encodeTime(date: Date): Time {
  const original = originals.get(date);
  if (original && millisecondsOf(original) === date.getTime()) return original;
  return { kind: TimeKind.UTC, offsetMinutes: 0, ...original, ticks: BigInt(date.getTime()) * TICKS_PER_MS };
}

/** Rounds down, also before 1970. */
function millisecondsOf({ ticks }: Time): number {
  return Number(ticks / TICKS_PER_MS) - (ticks % TICKS_PER_MS < 0n ? 1 : 0);
}
