import fc from 'fast-check';
import { expect, test } from 'vitest';
import { noticeFilter } from './notices.js';

/** Output that comes close to a notice without being one. */
const noise = fc
  .array(fc.constantFrom('\x1e', '\x1eoutrig', '\x1eoutrigger:oops\n', 'ready', '\n', '{', 'é'))
  .map((parts) => parts.join(''));

test('notices are found and all else passes, wherever the stream is cut', () => {
  fc.assert(
    fc.property(noise, noise, fc.array(fc.integer({ min: 1, max: 9 })), (before, after, cuts) => {
      const [notices, output] = [[], []];
      const feed = noticeFilter(
        (notice) => notices.push(notice),
        (bytes) => output.push(bytes),
      );
      let rest = Buffer.from(`${before}\x1eoutrigger:{"ready":"unix:/a"}\n${after}.`);
      for (const cut of [...cuts, rest.length]) {
        feed(rest.subarray(0, cut));
        rest = rest.subarray(cut);
      }
      expect(notices).toEqual([{ ready: 'unix:/a' }]);
      expect(Buffer.concat(output).toString()).toBe(`${before}${after}.`);
    }),
    { seed: 9, numRuns: 1000 },
  );
});
