import { afterEach, beforeEach, expect } from 'vitest';
import { collectGarbage } from './waiting.js';

const empty = { handles: 0, callbacks: 0, subscriptions: 0 };

/**
 * Fails unless the host's tables empty once the test's own references are collected.
 * `allowed` is what the test leaves on purpose, such as callbacks that live until the client closes.
 */
export async function expectNoLeaks(client, allowed = {}) {
  await expect
    .poll(
      async () => {
        await collectGarbage();
        return client.$stats();
      },
      { timeout: 20_000, interval: 20 },
    )
    .toMatchObject({ ...empty, ...allowed });
}

/**
 * Gives each test in the suite a fresh client, and ends each with the leak check. It also fails a test whose host
 * crashed, or did not exit cleanly, which is how a sanitizer reports.
 *
 * The result stands for the running test's client. `$leaves({ callbacks: 1 })` on it declares what the test leaves.
 */
export function useClient(binding: () => { launch: (options: object) => Promise<object> }, options = {}) {
  let client: object;
  let allowed: object;
  let faults: unknown[];

  beforeEach(async () => {
    allowed = {};
    faults = [];
    client = await binding().launch(options);
    client.$on('crash', (error) => faults.push(error));
  });

  afterEach(async ({ task }) => {
    try {
      if (task.result?.state !== 'fail') await expectNoLeaks(client, allowed);
    } finally {
      await client.$close();
    }
    expect(faults).toEqual([]);
  });

  const leaves = (stats: object) => Object.assign(allowed, stats);
  return new Proxy({}, { get: (_, key) => (key === '$leaves' ? leaves : client[key]) });
}
