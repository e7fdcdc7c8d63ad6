import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run } from '../harness/index.js';

const ROUNDS = 60;

test('clients that share memory at once get every answer, with no data race', { timeout: 600_000 }, async () => {
  const fuzzer = join(root, 'apps/host-cpp/build/tsan/fuzz-shared-memory');
  const { code, stdout, stderr } = await run(fuzzer, ['honest', String(ROUNDS)]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const { sessions, libraryCalls } = JSON.parse(stdout);
  // A round has one, two or three clients in turn, and each takes 50 steps.
  expect(sessions).toBe(2 * ROUNDS);
  expect(libraryCalls).toBeGreaterThanOrEqual(50 * sessions);
});
