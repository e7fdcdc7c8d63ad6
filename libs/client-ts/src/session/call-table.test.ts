import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CallTable } from './call-table.js';

test('it holds what a Map would, oldest first, while it grows and its ids wrap round', () => {
  /** How many calls are made, and then which share of all that wait is answered. */
  const bursts = fc.array(fc.tuple(fc.nat(1500), fc.integer({ min: 1, max: 4 })), { maxLength: 6 });
  fc.assert(
    fc.property(fc.constantFrom(0, 2 ** 31 - 700, 2 ** 32 - 700), bursts, (lastId, steps) => {
      const table = new CallTable(lastId);
      const model = new Map();
      for (const [made, oneIn] of steps) {
        for (let count = 0; count < made; count++) {
          const entry = { call: { id: 0 } };
          table.add(entry);
          model.set(entry.call.id, entry);
        }
        const answered = [...model].filter((_, index) => index % oneIn === oneIn - 1);
        expect(answered.every(([id, entry]) => table.take(id) === entry && !table.get(id) && model.delete(id))).toBe(
          true,
        );
        expect(model.has(0)).toBe(false);
        expect(table.size).toBe(model.size);
        expect(table.values().map(({ call }) => call.id)).toEqual([...model.keys()]);
      }
    }),
    { seed: 2, numRuns: 60 },
  );
});
