import fc from 'fast-check';
import { expect, test } from 'vitest';
import { CallQueue } from './call-queue.js';

test('calls are sent in the order asked for, in whatever order their reservations are filled', () => {
  /** A call that is ready, or a reservation with the moment at which it is filled. */
  const requests = fc.array(fc.option(fc.nat(), { freq: 2 }));
  fc.assert(
    fc.property(requests, (moments) => {
      const queue = new CallQueue();
      const taken = [];
      const reservations = [];
      for (const [index, moment] of moments.entries()) {
        const add = () => queue.add({ send: () => taken.push(index) });
        if (moment === null) add();
        else reservations.push({ moment, add, reservation: queue.reserve() });
      }
      for (const { reservation, add } of reservations.sort((a, b) => a.moment - b.moment)) reservation.fill(add);
      expect(taken).toEqual([...moments.keys()]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a closed queue holds its calls until they are refused', () => {
  const queue = new CallQueue(() => false);
  const heard = [];
  queue.add({ send: () => heard.push('taken'), reject: (error) => heard.push(error()) });
  queue.drain();
  expect(queue.rejectAll(() => 'refused')).toBe(1);
  expect(heard).toEqual(['refused']);
});
