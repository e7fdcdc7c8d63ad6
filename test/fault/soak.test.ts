import { mkdtempSync, readdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import fc from 'fast-check';
import { OutriggerError } from 'outrigger';
import { describe, expect, onTestFinished, test, vi } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { isRunning, until } from '../harness/index.js';

const descriptors = () => readdirSync('/proc/self/fd').length;

/** Each checks its own answers, and may be cut short by a kill at any point. */
const workloads = {
  async calls({ api }, n) {
    const sums = await Promise.all(Array.from({ length: 50 }, (_, k) => api.Add(n, k)));
    expect(sums).toEqual(sums.map((_, k) => n + k));
  },
  async bytes({ api }) {
    const bytes = await api.MakeBytes(600_000);
    expect(await api.SumBytes(bytes)).toBe(bytes.reduce((sum, _, index) => sum + (index % 251), 0));
  },
  async handles({ api, newCounter }, n) {
    await using counter = await newCounter(n);
    expect(await api.CounterAdd(counter, 1)).toBe(n + 1);
  },
  async callbacks({ api }, n) {
    expect(await api.CallWith(n, (outer) => api.CallWith(outer + 1, async (inner) => inner * 2))).toBe((n + 1) * 2);
  },
  async streams({ api }) {
    await using ticks = await api.Ticked.subscribe({ capacity: 100 });
    const read = async () => {
      let expected = 0;
      for await (const [n] of ticks) {
        expect(n).toBe(expected);
        if (++expected === 500) break;
      }
      expect(expected).toBe(500);
    };
    const outcomes = await Promise.allSettled([read(), api.Raise(500)]);
    for (const { reason } of outcomes) if (reason) throw reason;
  },
};

// Open descriptors are counted in /proc, which Windows itself lacks.
describe.skipIf(process.platform === 'win32').each(hosts)('the $name host', (host) => {
  const binding = useBinding(host);
  // The `soak` target asks for 200. A host is slow to start under Wine.
  const KILLS = Number(process.env.OUTRIGGER_TEST_KILLS ?? (host.windows ? 5 : 15));

  // Vitest fails the run for an unhandled rejection, and this test for a promise that never settles.
  test(`is killed ${KILLS} times under load, and nothing is wrong, unsettled or left`, {
    timeout: KILLS * 20_000,
  }, async () => {
    const temporary = mkdtempSync(join(tmpdir(), 'soak-'));
    onTestFinished(() => rmSync(temporary, { recursive: true, force: true }));
    vi.stubEnv('TMPDIR', temporary);
    onTestFinished(() => void vi.unstubAllEnvs());
    // The first child process makes Node open descriptors that it keeps.
    await (await binding.launch()).$close();
    const openBefore = descriptors();

    const pids = [];
    const client = await binding.launch({ restart: { maxDelayMs: 20 }, onStart: ({ $pid }) => pids.push($pid) });
    const tools = { api: host.api(client), newCounter: (start) => host.newCounter(client, start) };
    const faults = [];
    client.$on('error', (error) => faults.push(error));
    let running = true;
    const workers = Object.entries(workloads).map(async ([name, work]) => {
      let completed = 0;
      for (let n = 0; running; n++) {
        try {
          await work(tools, n);
          completed++;
        } catch (error) {
          if (!(error instanceof OutriggerError && ['crashed', 'disposed'].includes(error.code)))
            faults.push({ name, error });
        }
      }
      return completed;
    });

    const moments = fc.sample(fc.noBias(fc.nat(host.kind === 'native' ? 100 : 600)), { seed: 7, numRuns: KILLS });
    for (const [index, milliseconds] of moments.entries()) {
      await until(() => pids.length > index, 60_000);
      await setTimeout(milliseconds);
      process.kill(pids[index], 'SIGKILL');
    }
    await until(() => pids.length > KILLS, 60_000);
    await setTimeout(500);
    running = false;
    const completed = await Promise.all(workers);
    await client.$close();

    expect(faults).toEqual([]);
    expect(Math.min(...completed)).toBeGreaterThan(0);
    expect(pids).toHaveLength(KILLS + 1);
    expect(pids.filter(isRunning)).toEqual([]);
    expect(readdirSync(temporary)).toEqual([]);
    await expect.poll(descriptors, { timeout: 10_000 }).toBeLessThanOrEqual(openBefore);
  });
});
