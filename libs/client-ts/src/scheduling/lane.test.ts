import fc from 'fast-check';
import { expect, test } from 'vitest';
import { Lane } from './lane.js';

test('turns are taken in the order asked for, in whatever order their places are filled', () => {
  /** A turn that is ready, or a place with the moment at which it is filled. */
  const requests = fc.array(fc.option(fc.nat(), { freq: 2 }));
  fc.assert(
    fc.property(requests, (moments) => {
      const lane = new Lane();
      const taken = [];
      const places = [];
      for (const [index, moment] of moments.entries()) {
        const add = () => lane.add({ take: () => taken.push(index) });
        if (moment === null) add();
        else places.push({ moment, add, place: lane.reserve() });
      }
      for (const { place, add } of places.sort((a, b) => a.moment - b.moment)) place.fill(add);
      expect(taken).toEqual([...moments.keys()]);
    }),
    { seed: 1, numRuns: 500 },
  );
});

test('a closed lane holds its turns until they are refused', () => {
  const lane = new Lane(() => false);
  const heard = [];
  lane.add({ take: () => heard.push('taken'), refuse: (error) => heard.push(error()) });
  lane.drain();
  expect(lane.refuseAll(() => 'refused')).toBe(1);
  expect(heard).toEqual(['refused']);
});
