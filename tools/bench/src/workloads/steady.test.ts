import { expect, test } from 'vitest';
import type { SteadyRow } from '../definitions/rows.js';
import type { Subject } from '../subjects/subject.js';
import { steadyWorkloads } from './steady.js';

/** Each answer has the right shape and the wrong content, as that of a bridge which cut corners would. */
const careless: Subject = {
  add: async (a) => a,
  async readEvents(count, onEvent) {
    for (let number = 0; number < count - 1; number++) onEvent(number);
  },
  sumAnswers: (_, ask) => ask(1),
  checksum: (data) => data.length,
  pattern: (length) => new Uint8Array(length),
  newBox: async () => ({}),
  boxValue: async () => 0,
};

test.each(Object.keys(steadyWorkloads) as SteadyRow[])('a wrong answer fails the row %s', async (row) => {
  await expect(steadyWorkloads[row](careless)(0)).rejects.toThrow('should give');
});

test.each([
  ['chains', true],
  ['inner-awaits', false],
] as const)('in the row %s, whether a box is still pending when it is used is %s', async (row, pending) => {
  const seen = new Set<boolean>();
  const subject: Subject = {
    ...careless,
    newBox: async (value) => ({ value }),
    async boxValue(box: { value: number }) {
      seen.add(box instanceof Promise);
      return (await box).value;
    },
  };
  const { operations } = await steadyWorkloads[row](subject)(0);
  expect([operations, ...seen]).toEqual([256, pending]);
});
