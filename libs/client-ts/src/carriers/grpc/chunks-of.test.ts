import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AttachRequest } from '../../generated/outrigger/v1/host.js';
import { chunksOf } from './chunks-of.js';

const nearBoundary = fc.tuple(fc.constantFrom(128, 16_384, 2 ** 19, 2 ** 20), fc.integer({ min: -12, max: 12 }));

test('the generated decoder reads the chunks back as the blob, with its size on the first alone', () => {
  fc.assert(
    fc.property(nearBoundary, ([boundary, offset]) => {
      const blob = Buffer.alloc(boundary + offset, 'seven b');
      const chunks = Array.from(chunksOf(blob), (batch) => AttachRequest.decode(Buffer.from(batch)).messages)
        .flat()
        .flatMap(({ kind }) => (kind?.$case === 'chunk' ? kind.value : []));
      expect(chunks.map(({ total }) => Number(total))).toEqual([blob.length, ...chunks.slice(1).map(() => 0)]);
      expect(Buffer.concat(chunks.map(({ data }) => data)).equals(blob)).toBe(true);
    }),
    { seed: 1, numRuns: 40 },
  );
});
