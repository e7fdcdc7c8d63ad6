import { type Time, TimeKind } from '../generated/outrigger/v1/value.js';

const TICKS_PER_MS = 10_000n;

/**
 * The time that each decoded `Date` came from. A `Date` cannot hold the ticks below a millisecond,
 * the kind or the offset, and these must survive a round trip.
 */
const originals = new WeakMap<Date, Time>();

/** Decodes a .NET `DateTime` or `DateTimeOffset`. */
export function decodeTime(time: Time): Date {
  const date = new Date(millisecondsOf(time));
  originals.set(date, time);
  return date;
}

/**
 * Encodes a `Date`. One that came from the library keeps its kind and offset, and any other is UTC.
 */
export function encodeTime(date: Date): Time {
  const original = originals.get(date);
  if (original && millisecondsOf(original) === date.getTime()) return original;
  return {
    kind: TimeKind.UTC,
    offsetMinutes: 0,
    ...original,
    ticks: BigInt(date.getTime()) * TICKS_PER_MS,
  };
}

/** Rounds down, also before 1970. */
function millisecondsOf({ ticks }: Time): number {
  return Number(ticks / TICKS_PER_MS) - (ticks % TICKS_PER_MS < 0n ? 1 : 0);
}
