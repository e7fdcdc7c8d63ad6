import { setImmediate, setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { bindOnce, hosts, useBinding } from '../fixtures/conformance/index.js';
import { collectGarbage, until, useClient } from '../harness/index.js';

describe.each(hosts)('callbacks on the $name host', (host) => {
  const binding = useBinding(host);
  const client = useClient(() => binding);
  const api = () => host.api(client);

  test('the library gets the answer of a plain function, and of an async one', async () => {
    expect(await api().CallWithTen((n) => n / 2)).toBe(5);
    expect(await api().CallWithTen(async (n) => setTimeout(5, n / 2))).toBe(5);
  });

  test('an enumeration stops when the callback says so', async () => {
    const names = [];
    await api().EnumerateNames((name) => names.push(name) > 0 && name !== 'gamma');
    expect(names).toEqual(['alpha', 'beta', 'gamma']);
  });

  test("a callback from the library's own thread, after the call, is delivered and answered", async () => {
    const questions = [];
    await api().AskLater((question) => questions.push(question) + 41);
    await until(async () => (await api().LastAnswer()) !== -1);
    expect(questions).toEqual(['Jürgen 日本 😀']);
    expect(await api().LastAnswer()).toBe(42);
  });

  test('a stored callback is still delivered after collections on both sides', async () => {
    const lines = [];
    await api().SetLogger((line) => void lines.push(line));
    client.$leaves({ callbacks: 1 });
    await collectGarbage();
    await client.$stats();
    await api().Log('much later');
    expect(lines).toEqual(['much later']);
  });

  test('two registrations never mix', async () => {
    const adding = (amount) => (n) => n + amount;
    await Promise.all([api().Register(0, adding(100)), api().Register(1, adding(200))]);
    client.$leaves({ callbacks: 2 });
    expect(await Promise.all([api().Fire(1, 1), api().Fire(0, 2)])).toEqual([201, 102]);
  });

  test('a struct full of callbacks works', async () => {
    expect(await api().RunOperations({ First: (n) => n + 1, Second: async (n) => n * 10 }, 4)).toBe(50);
  });

  test('callbacks and calls nest 50 deep, each inner call on the waiting thread', async () => {
    const threads = new Set([await api().ThreadId()]);
    const descend = async (depth) => {
      await setImmediate();
      threads.add(await api().ThreadId());
      return depth === 50 ? 0 : 1 + (await api().CallWith(depth + 1, descend));
    };
    expect(await api().CallWith(0, descend)).toBe(50);
    expect(threads.size).toBe(1);
  });

  test('eight threads that call back at once each get their own answer, and run their own inner calls', async () => {
    const threads = new Set();
    const right = await api().CallFromThreads(8, async (n) => {
      threads.add(await api().ThreadId());
      await until(() => threads.size === 8);
      return n * n;
    });
    expect(right).toBe(8);
  });

  test('a call made outside a callback waits for the call in progress', async () => {
    const order = [];
    const first = api().CallWithTen(async () => order.push(await setTimeout(50, 'callback')));
    await api()
      .Add(1, 2)
      .then(() => order.push('next call'));
    await first;
    expect(order).toEqual(['callback', 'next call']);
  });

  test('a callback writes to its out parameter and its buffer', async () => {
    expect(
      await api().CallWithOut((count) => {
        count.value += 41;
      }),
    ).toBe(42);
    expect(await api().CallWithBuffer((buffer) => void buffer.set(buffer.map((byte) => byte * 10)))).toBe(100);
  });

  test('a callback answers with text, a 64-bit integer, a struct or a handle', async () => {
    expect(await api().CallForText(() => '日本')).toBe(6);
    expect(await api().CallForInt64((n) => n - 1n)).toBe(9223372036854775806n);
    expect(await api().CallForPoint(({ X, Y }) => ({ X: Y, Y: X }))).toEqual({ X: 2, Y: 1 });
    await using given = await host.newCounter(client, 1);
    await using answer = await host.newCounter(client, 2);
    expect(await api().CallForCounter(given, (counter) => (counter === given ? answer : given))).toBe(2);
  });

  test('a callback that throws rejects the call with that same error, and the library gets no answer', async () => {
    const error = new RangeError('no');
    const throwing = () => {
      throw error;
    };
    await expect(api().CallWithTen(throwing)).rejects.toBe(error);
    await expect(api().CallWithTen(async () => throwing())).rejects.toBe(error);
    await expect(api().CallWith(0, () => api().CallWithTen(throwing))).rejects.toBe(error);
    expect(await api().LastAnswer()).toBe(0);
  });

  test('an answer that does not fit rejects the call', async () => {
    await expect(api().CallWithTen(() => 'five')).rejects.toMatchObject({ code: 'invalid_argument' });
    await expect(api().CallWithTen(() => 2 ** 31)).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('a callback that throws with no call in progress makes the client emit the error', async () => {
    const error = new Error('nobody is calling');
    const emitted = new Promise((resolve) => client.$on('error', resolve));
    const asked = api().AskLater(async () => {
      await asked;
      throw error;
    });
    expect(await emitted).toBe(error);
  });

  test('a callback whose scope has ended is safe to call, and does nothing', async () => {
    let calls = 0;
    await api().KeepTooLong(() => ++calls);
    for (let round = 0; round < 100; round++) await api().CallWithTen(() => 7);
    expect(await api().CallKept(1)).toBe(0);
    expect(calls).toBe(0);
  });

  test('the same function gives the same pointer', async () => {
    const [one, another] = [() => 1, () => 1];
    expect(await api().AreSame(one, one)).toBe(true);
    expect(await api().AreSame(one, another)).toBe(false);
  });

  test.each(hosts)('a callback can be answered by a $name host', async (other) => {
    await using answering = await (await bindOnce(other)).launch(other.options);
    const area = await api().Integrate((x) => other.api(answering).Square(x), 0, 3, 100);
    expect(area).toBeCloseTo(9, 2);
  });
});
