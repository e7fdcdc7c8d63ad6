import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TimeKind } from '../generated/outrigger/v1/value.js';
import { decodeTime, encodeTime } from './time.js';

/** The years 1 to 9999, in ticks since 1970. */
const ticks = fc.bigInt(-621355968000000000n, 2534023007999999999n);

test('a time goes back with its ticks, kind and offset', () => {
  const time = fc.record({ ticks, kind: fc.nat(3), offsetMinutes: fc.integer({ min: -840, max: 840 }) });
  fc.assert(
    fc.property(time, (original) => {
      const date = decodeTime(original);
      const below = original.ticks - BigInt(date.getTime()) * 10_000n;
      expect(below >= 0n && below < 10_000n).toBe(true);
      expect(encodeTime(date)).toEqual(original);
    }),
    { seed: 5, numRuns: 500 },
  );
});

test('a date that was changed goes back as changed, in its own offset', () => {
  const date = decodeTime({ ticks: 12_345n, kind: TimeKind.OFFSET, offsetMinutes: 60 });
  date.setTime(1000);
  expect(encodeTime(date)).toEqual({ ticks: 10_000_000n, kind: TimeKind.OFFSET, offsetMinutes: 60 });
});

test("a date of the caller's own is UTC", () => {
  expect(encodeTime(new Date(-1))).toEqual({ ticks: -10_000n, kind: TimeKind.UTC, offsetMinutes: 0 });
});
