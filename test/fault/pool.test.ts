import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { isRunning, until } from '../harness/index.js';

describe.each(hosts)('a pool of $name hosts', (host) => {
  const binding = useBinding(host);

  /** Each member's state is its own process id, so a call can say where it ran. */
  const startPool = (size) =>
    binding.pool({ size, stdio: 'ignore', onStart: (member) => host.api(member).SetState(member.$pid) });

  test('spreads work over its members, and ends them all', async () => {
    const pool = await startPool(3);
    const pids = pool.$members.map(({ $pid }) => $pid);
    const where = await Promise.all(Array.from({ length: 30 }, () => host.api(pool).GetState()));
    expect(pids.map((pid) => where.filter((ran) => ran === pid).length)).toEqual([10, 10, 10]);
    await pool.$close();
    expect(pids.filter(isRunning)).toEqual([]);
  });

  test('avoids a member that is busy', async () => {
    await using pool = await startPool(2);
    const [busy, free] = pool.$members;
    const waiting = host.api(busy).WaitForInterrupt();
    for (let call = 0; call < 5; call++) expect(await host.api(pool).GetState()).toBe(free.$pid);
    await until(() => host.api(busy).IsWaiting());
    await Promise.all([host.api(busy).Interrupt(), waiting]);
  });

  test('keeps a handle with its host', async () => {
    await using pool = await startPool(2);
    const counters = await Promise.all([100, 200].map((start) => host.newCounter(pool, start)));
    for (let round = 1; round <= 3; round++) {
      for (const index of [0, 0, 1]) await host.api(pool).CounterAdd(counters[index], 1);
    }
    expect(await Promise.all(counters.map((counter) => host.api(pool).CounterAdd(counter, 0)))).toEqual([106, 203]);
    expect(await Promise.all(pool.$members.map(async (member) => (await member.$stats()).handles))).toEqual([1, 1]);
    expect((await pool.$stats()).handles).toBe(counters.length);
  });

  test('pins work to one member, which other calls avoid meanwhile', async () => {
    await using pool = await startPool(2);
    await pool.$pin(async (member) => {
      for (let call = 0; call < 4; call++) {
        expect(await host.api(member).GetState()).toBe(member.$pid);
        expect(await host.api(pool).GetState()).not.toBe(member.$pid);
      }
    });
  });

  test('replaces a member that crashed, while the others go on', async () => {
    await using pool = await startPool(2);
    const [victim, survivor] = pool.$members;
    const [dead, living] = [victim.$pid, survivor.$pid];
    await using counter = await host.newCounter(survivor, 1);
    const replaced = new Promise((resolve) => pool.$on('start', resolve));
    await expect(host.api(victim).Abort()).rejects.toMatchObject({ code: 'crashed' });
    expect(await host.api(pool).GetState()).toBe(living);
    expect(await host.api(pool).CounterAdd(counter, 1)).toBe(2);
    const { pid } = await replaced;
    expect(pid).not.toBe(dead);
    expect(await host.api(victim).GetState()).toBe(pid);
  });
});
