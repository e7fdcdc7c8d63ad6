import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { collectGarbage, expectNoLeaks, scratchDirectory, useClient } from '../harness/index.js';

describe.each(hosts)('handles on the $name host', (host) => {
  const binding = useBinding(host);
  const client = useClient(() => binding);
  const api = () => host.api(client);
  const newCounter = (start = 0) => host.newCounter(client, start);

  test('the same live object is the same JavaScript object', async () => {
    await using counter = await newCounter(1);
    await using other = await newCounter(1);
    expect(await api().CounterSame(counter)).toBe(counter);
    expect(other).not.toBe(counter);
    expect(await api().CounterAdd(counter, 2)).toBe(3);
    expect(await client.$stats()).toEqual({ handles: 2, callbacks: 0, subscriptions: 0 });
  });

  test('a null object is null', async () => {
    expect(await api().CounterSame(null)).toBeNull();
  });

  test('disposing destroys once, however often it is asked for', async () => {
    const counter = await newCounter();
    await Promise.all([counter.$dispose(), counter.$dispose()]);
    await counter[Symbol.asyncDispose]();
    expect(await api().Destroyed()).toBe(1);
  });

  test('a call made before a dispose runs, and one made after it rejects', async () => {
    const counter = await newCounter(5);
    const [before, , after] = await Promise.allSettled([
      api().CounterAdd(counter, 1),
      counter.$dispose(),
      api().CounterAdd(counter, 1),
    ]);
    expect(before.value).toBe(6);
    expect(after.reason).toMatchObject({ code: 'disposed', reason: 'disposed' });
  });

  test('a handle of another type, and a number in its place, are refused', async () => {
    for (const wrong of [await api().LabelGet(), 123456]) {
      await expect(api().CounterAdd(wrong, 1)).rejects.toMatchObject({
        code: 'invalid_argument',
        parameter: 'counter',
      });
    }
  });

  test("another client's handle is refused", async () => {
    await using other = await binding.launch();
    await using own = await newCounter(1);
    const foreign = await host.newCounter(other, 100);
    await expect(api().CounterAdd(foreign, 1)).rejects.toMatchObject({ code: 'invalid_argument' });
    expect(await api().CounterAdd(own, 0)).toBe(1);
  });

  test('a pending object can be an argument, and leaves no handle', async () => {
    expect(await api().CounterAdd(newCounter(40), 2)).toBe(42);
    expect((await client.$stats()).handles).toBe(0);
  });

  test('a dropped handle is collected, which destroys a native object and does not dispose a .NET one', async () => {
    await (async () => void (await newCounter()))();
    await expectNoLeaks(client);
    expect(await api().Destroyed()).toBe(host.kind === 'native' ? 1 : 0);
  });

  test('a handle that is sent again while it is being collected stays usable', async () => {
    for (let round = 0; round < 20; round++) {
      await (async () => void (await api().LabelGet()))();
      const again = api().LabelGet();
      await collectGarbage();
      const label = await again;
      await collectGarbage();
      expect(await api().LabelGet()).toBe(label);
    }
  });

  test('when a client leaves, what it owned is released, newest first', async () => {
    const log = join(scratchDirectory(), 'destroyed.txt');
    const leaving = await binding.launch();
    await host.api(leaving).LogDestructionTo(host.path(log));
    const counters = await Promise.all([1, 2, 3].map((start) => host.newCounter(leaving, start)));
    await leaving.$close();
    expect(readFileSync(log, 'utf8')).toBe('3\n2\n1\n');
    await expect(host.api(leaving).CounterAdd(counters[0], 1)).rejects.toMatchObject({
      code: 'disposed',
      reason: 'host_gone',
    });
    await counters[0].$dispose();
  });
});
