import { join } from 'node:path';
import { expect, test } from 'vitest';
import { root, run } from '../harness/index.js';

const INPUTS = 20_000;

test('the connection survives mutated conversations, and they reach the library', { timeout: 600_000 }, async () => {
  const { code, stdout, stderr } = await run(join(root, 'apps/host-cpp/build/asan/fuzz-nghttp2'), [String(INPUTS)]);
  expect({ code, stderr }).toEqual({ code: 0, stderr: '' });
  const { inputs, sessions, libraryCalls, replies } = JSON.parse(stdout);
  expect(inputs).toBe(INPUTS);
  // A fuzzer whose inputs all died in the HTTP/2 parser would prove nothing about the layers behind it.
  expect(sessions).toBeGreaterThan(INPUTS / 4);
  expect(libraryCalls).toBeGreaterThan(INPUTS / 4);
  expect(replies.failures).toBeGreaterThan(INPUTS / 20);
  expect(replies.invocations).toBeGreaterThan(INPUTS / 100);
});
