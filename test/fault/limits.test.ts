import { describe, expect, test } from 'vitest';
import { dotnet, hosts, useBinding } from '../fixtures/conformance/index.js';
import { until } from '../harness/index.js';

function expectLimit(error, option: string, limit: number) {
  expect(error).toMatchObject({ code: 'limit', option, limit });
  expect(error.actual).toBeGreaterThan(limit);
  for (const word of [option, limit, error.actual]) expect(error.message).toContain(String(word));
}

const rejection = (promise) => promise.then(() => 'it resolved').catch((error) => error);

describe.each(hosts)('limits on the $name host', (host) => {
  const binding = useBinding(host);

  test('a value past maxValueBytes is refused, in either direction', async () => {
    await using client = await binding.launch({ maxValueBytes: 1_000_000 });
    const api = host.api(client);
    expectLimit(await rejection(api.SumBytes(new Uint8Array(1_000_001))), 'maxValueBytes', 1_000_000);
    expectLimit(await rejection(api.MakeBytes(1_000_001)), 'maxValueBytes', 1_000_000);
    expect((await api.MakeBytes(1_000_000)).length).toBe(1_000_000);
  });

  test('a handle past maxHandles is refused, until there is room again', async () => {
    await using client = await binding.launch({ maxHandles: 3 });
    const counters = await Promise.all([1, 2, 3].map((start) => host.newCounter(client, start)));
    expectLimit(await rejection(host.newCounter(client, 4)), 'maxHandles', 3);
    await counters.pop().$dispose();
    expect(await host.api(client).CounterAdd(await host.newCounter(client, 5), 0)).toBe(5);
    expect(await host.api(client).CounterAdd(counters[0], 0)).toBe(1);
  });

  test('a caller that never awaits is refused past maxQueuedCalls, at once', async () => {
    await using client = await binding.launch({ maxQueuedCalls: 100 });
    const api = host.api(client);
    const accepted = [api.Pause(500), ...Array.from({ length: 99 }, (_, n) => api.Add(n, 0))];
    const refused = rejection(api.Add(0, 0));
    expectLimit(await Promise.race([refused, accepted[0]]), 'maxQueuedCalls', 100);
    expect((await Promise.all(accepted)).at(-1)).toBe(98);
    expect(await api.Add(1, 2)).toBe(3);
  });

  test('and past maxQueuedBytes', async () => {
    await using client = await binding.launch({ maxQueuedBytes: 2_500_000 });
    const api = host.api(client);
    const waiting = api.WaitForInterrupt();
    const sums = [1, 2, 3].map((byte) => api.SumBytes(Buffer.alloc(1_000_000, byte)));
    expectLimit(await rejection(sums.pop()), 'maxQueuedBytes', 2_500_000);
    await until(() => api.IsWaiting());
    await Promise.all([api.Interrupt(), waiting]);
    expect(await Promise.all(sums)).toEqual([1_000_000, 2_000_000]);
  });

  test('maxMemory ends a host that leaks, and says why', async () => {
    const maxMemory = 300 * 2 ** 20;
    await using client = await binding.launch({ maxMemory });
    const api = host.api(client);
    const leak = async () => {
      for (let round = 0; round < 20; round++) await Promise.all([api.Leak(50), api.Pause(100)]);
    };
    expectLimit(await rejection(leak()), 'maxMemory', maxMemory);
    expect(await api.Add(1, 2)).toBe(3);
  });

  test('a limit that is no positive integer is refused', async () => {
    await expect(binding.launch({ maxHandles: -1 })).rejects.toMatchObject({
      code: 'invalid_argument',
      parameter: 'maxHandles',
    });
  });
});

describe.runIf(hosts.includes(dotnet))('where any value goes', () => {
  const binding = useBinding(dotnet);

  test('one past maxDepth, or with a cycle, is refused', async () => {
    await using client = await binding.launch({ maxDepth: 4 });
    const api = dotnet.api(client);
    const cycle = [];
    cycle.push(cycle);
    expectLimit(await rejection(api.EchoObject([[[[['deep']]]]])), 'maxDepth', 4);
    expectLimit(await rejection(api.EchoObject(cycle)), 'maxDepth', 4);
    expect(await api.EchoObject([['shallow']])).toEqual([['shallow']]);
  });
});
