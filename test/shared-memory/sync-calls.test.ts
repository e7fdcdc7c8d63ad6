import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { events, OutriggerError, ref } from 'outrigger';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { runNode, scratchDirectory, useClient } from '../harness/index.js';
import { thrownBy } from './thrown-by.js';

describe.each(hosts)('a synchronous client of the $name host', (host) => {
  const binding = useBinding(host, 'sync');
  const asyncBinding = useBinding(host);
  const client = useClient(() => binding);
  const api = () => host.api(client);

  test('returns values, and writes back before it does', () => {
    expect(api().Add(2, 3)).toBe(5);
    expect(api().EchoText('\uFEFFé😀')).toBe('\uFEFFé😀');
    expect(api().Divide(7, 2)).toEqual({ result: 3, remainder: 1 });
    const cell = ref(41);
    api().Increment(cell);
    expect(cell.value).toBe(42);
  });

  test('refuses a pending object, which it cannot wait for', async () => {
    await using other = await asyncBinding.launch();
    const pending = host.newCounter(other, 1);
    const error = thrownBy(() => api().CounterAdd(pending, 1));
    expect(error).toMatchObject({ code: 'invalid_argument', message: expect.stringContaining('await them first') });
    await pending;
  });

  test('carries values that are many times the size of a ring', () => {
    const size = 20 * 2 ** 20 + 3;
    const made = api().MakeBytes(size);
    expect(made.length).toBe(size);
    expect(made.every((byte, index) => byte === index % 251)).toBe(true);
    expect(api().SumBytes(new Uint8Array(size).fill(1))).toBe(size);
  });

  test("throws the usual error, with the caller's stack", () => {
    expect(thrownBy(() => api().Add('two', 3))).toMatchObject({ code: 'invalid_argument', parameter: 'a' });
    function myOwnFunction() {
      return host.api(client.$with({ timeoutMs: 1 })).Pause(50);
    }
    const error = thrownBy(myOwnFunction);
    expect(error).toBeInstanceOf(OutriggerError);
    expect(error.stack.split('\n')[1]).toContain('myOwnFunction');
  });

  test('destroys an object at the end of its `using`', () => {
    {
      using counter = host.newCounter(client, 40);
      expect(api().CounterAdd(counter, 2)).toBe(42);
      expect(api().CounterSame(counter)).toBe(counter);
      expect(client.$stats().handles).toBe(1);
    }
    expect(api().Destroyed()).toBe(1);
  });

  test("runs callbacks during the call, and their calls on the library's waiting thread", () => {
    const factorial = (n) => (n === 0 ? 1 : n * api().CallWith(n - 1, factorial));
    expect(api().CallWith(10, factorial)).toBe(3628800);
    expect(api().CallWithTen(() => api().ThreadId())).toBe(api().ThreadId());
    expect(api().CallFromThreads(16, (n) => api().Add(n * n, 0))).toBe(16);
  });

  test('throws what a callback threw', () => {
    const mine = new RangeError('mine');
    const fail = () => {
      throw mine;
    };
    expect(thrownBy(() => api().CallWithTen(fail))).toBe(mine);
    expect(api().CallWithTen((n) => n)).toBe(10);
  });

  test('refuses an async callback, and says what to use', () => {
    const error = thrownBy(() => api().CallWithTen(async (n) => n));
    expect(error).toMatchObject({ code: 'invalid_argument', message: expect.stringMatching(/not async.*index\.js/) });
    expect(api().Add(1, 1)).toBe(2);
  });

  test('runs a callback that comes between calls, which may call too', async () => {
    const asked = new Promise((resolve) => {
      api().AskLater(() => {
        resolve(api().Add(20, 22));
        return 1;
      });
    });
    expect(await asked).toBe(42);
  });

  test('keeps event streams asynchronous', async () => {
    const sink = events();
    api().CountTo(3, sink);
    void sink.close();
    const items = [];
    for await (const [n] of sink) items.push(n);
    expect(items).toEqual([0, 1, 2]);

    await using ticks = await api().Ticked.subscribe();
    api().Raise(1);
    expect((await ticks[Symbol.asyncIterator]().next()).value).toEqual([0]);
  });

  test('is not held up by a library that floods its standard error, and exits without a close', async () => {
    const folder = scratchDirectory();
    const log = join(folder, 'destroyed.txt');
    const body = `
      api.Say('x'.repeat(1e6));
      api.LogDestructionTo(${JSON.stringify(host.path(log))});
      globalThis.kept = newCounter(7);
      console.log(api.Add(1, 2));`;
    writeFileSync(join(folder, 'main.mjs'), binding.script(body, { env: { CONFORMANCE_GREETING: 'hello ' } }));
    const { code, stdout, stderr } = await runNode([join(folder, 'main.mjs')], { timeout: 60_000 });
    expect({ code, stdout }).toEqual({ code: 0, stdout: 'hello 3\n' });
    expect(stderr.trim()).toBe('x'.repeat(1e6));
    await expect.poll(() => readFileSync(log, 'utf8'), { timeout: 10_000 }).toBe('7\n');
  });
});
