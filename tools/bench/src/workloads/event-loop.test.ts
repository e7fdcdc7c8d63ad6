import { setImmediate as nextTurn } from 'node:timers/promises';
import { afterEach, expect, test, vi } from 'vitest';
import { eventLoopGaps } from './event-loop.js';

afterEach(() => vi.restoreAllMocks());

/** Each call takes 1 ms of a false clock, and every `period`-th one lets the event loop turn. */
function gapsWithTurnEvery(period: number): Promise<number[]> {
  let now = 0;
  vi.spyOn(performance, 'now').mockImplementation(() => now);
  const add = async (a: number, b: number): Promise<number> => {
    if (++now % period === 0) await nextTurn();
    return a + b;
  };
  return eventLoopGaps({ add }, 10);
}

test('a gap lasts from one turn to the next', async () => {
  expect(await gapsWithTurnEvery(4)).toEqual([4, 4, 2]);
});

test('calls that never let the loop turn make one long gap', async () => {
  expect(await gapsWithTurnEvery(100)).toEqual([10]);
});

test('a wrong answer fails the row', async () => {
  await expect(eventLoopGaps({ add: async (a) => a }, 0)).rejects.toThrow('should give');
});
