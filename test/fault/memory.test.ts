import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { collectGarbage, residentBytes, useClient } from '../harness/index.js';

const MIB = 2 ** 20;

/** Makes `count` calls, a thousand at a time. */
async function repeat(count: number, call: (n: number) => Promise<unknown>) {
  for (let done = 0; done < count; done += 1000) await Promise.all(Array.from({ length: 1000 }, (_, n) => call(n)));
}

// The host's memory is read from /proc, which Windows itself lacks.
describe.skipIf(process.platform === 'win32').each(hosts)('memory with the $name host', (host) => {
  // Wine is slower, so it does a fifth of the work.
  const share = host.windows ? 0.2 : 1;
  const binding = useBinding(host);
  // .NET lets garbage gather in proportion to the processor's cache, which would hide a leak of that size.
  const client = useClient(() => binding, { env: { DOTNET_GCgen0size: '0x400000' } });
  const api = () => host.api(client);

  async function measure() {
    await collectGarbage();
    const { heapUsed, arrayBuffers } = process.memoryUsage();
    return { node: heapUsed + arrayBuffers, host: residentBytes(client.$pid) };
  }

  /** The allowance is for allocators and compilers that are still warming up. */
  function expectFlat(before, after) {
    expect(after.node - before.node).toBeLessThan(2 * MIB);
    expect(after.host - before.host).toBeLessThan((host.kind === 'native' ? 4 : 12) * MIB);
  }

  test(`stays flat over ${100_000 * share} calls that each pass a new closure`, async () => {
    const withClosure = async (n) => expect(await api().CallWithTen((ten) => ten + n)).toBe(10 + n);
    await repeat(30_000 * share, withClosure);
    const before = await measure();
    await repeat(100_000 * share, withClosure);
    expect(await client.$stats()).toEqual({ handles: 0, callbacks: 0, subscriptions: 0 });
    expectFlat(before, await measure());
  }, 600_000);

  test(`stays flat over ${1_000_000 * share} objects that are created and disposed`, async () => {
    const cycle = async (n) => (await host.newCounter(client, n)).$dispose();
    await repeat(100_000 * share, cycle);
    const before = await measure();
    await repeat(1_000_000 * share, cycle);
    expect(await api().Destroyed()).toBe(1_100_000 * share);
    expectFlat(before, await measure());
  }, 600_000);

  test('is no more for ten times the events to a slow reader', async () => {
    /** The most that each side holds while the reader pauses, and the producer has filled the queue. */
    async function peakOver(count: number) {
      const peak = { node: 0, host: 0 };
      const ticks = await api().Ticked.subscribe({ stallMs: 600_000 });
      await api().RaiseLater(count);
      for await (const [n] of ticks) {
        if (n === count - 1) break;
        if (n % (count / 10) !== 0) continue;
        await setTimeout(50);
        for (const [side, bytes] of Object.entries(await measure())) peak[side] = Math.max(peak[side], bytes);
      }
      return peak;
    }
    await peakOver(300_000 * share);
    expectFlat(await peakOver(300_000 * share), await peakOver(3_000_000 * share));
  }, 600_000);
});
