import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run } from '../harness/index.js';

const INPUTS = 50_000;

test('the host survives hostile frames, counts and scribbles in shared memory', { timeout: 600_000 }, async () => {
  const fuzzer = join(root, 'apps/host-cpp/build/asan/fuzz-shared-memory');
  const { code, stdout, stderr } = await run(fuzzer, ['hostile', String(INPUTS)]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const { inputs, refusedInputs, sessions, refusedSessions, scribbledSessions, libraryCalls } = JSON.parse(stdout);
  expect(inputs).toBe(INPUTS);
  // Inputs that were all refused, or never refused, would prove little.
  expect(refusedInputs).toBeGreaterThan(INPUTS / 10);
  expect(refusedInputs).toBeLessThan(INPUTS / 2);
  expect(refusedSessions).toBeGreaterThan(sessions / 10);
  expect(scribbledSessions).toBeGreaterThan(sessions / 10);
  expect(libraryCalls).toBeGreaterThan(sessions / 10);
});
