import fc from 'fast-check';
import { expect, test } from 'vitest';
import { WriteBack } from './write-back.js';

const SIZE = 24;
const place = fc.integer({ min: 0, max: SIZE - 1 });

test('no change is lost, however the views of one buffer overlap', () => {
  const views = fc.array(fc.tuple(place, place, place), { minLength: 1, maxLength: 6 });
  const property = fc.property(views, (triples) => {
    const [memory, expected, writeBack] = [new Uint8Array(SIZE), new Uint8Array(SIZE), new WriteBack()];
    // Each view runs from the least of its three places to the greatest, and the library changes the one between.
    const updates = triples.map((triple) => {
      const [start, changed, last] = triple.toSorted((a, b) => a - b);
      const copy = new Uint8Array(last + 1 - start);
      copy[changed - start] = expected[changed] = changed + 1;
      return { write: writeBack.add(memory.subarray(start, last + 1)), copy };
    });
    for (const { write, copy } of updates) write(copy);
    expect(memory).toEqual(expected);
  });
  fc.assert(property, { seed: 15, numRuns: 500 });
});
