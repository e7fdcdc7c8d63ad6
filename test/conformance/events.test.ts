import { renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { events } from 'outrigger';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { scratchDirectory, until, useClient } from '../harness/index.js';

const upTo = (count) => Array.from({ length: count }, (_, n) => n);

/** Reads a stream of numbers to its end. Gives them, and the error that ended it, if one did. */
async function drain(stream) {
  const numbers = [];
  try {
    for await (const [n] of stream) numbers.push(n);
    return { numbers };
  } catch (error) {
    return { numbers, error };
  }
}

describe.each(hosts)('events on the $name host', (host) => {
  const binding = useBinding(host);
  const client = useClient(() => binding);
  const api = () => host.api(client);

  test('close() ends the loop after what was already raised', async () => {
    const ticks = await api().Ticked.subscribe();
    await api().Raise(1000);
    await ticks.close();
    await api().Raise(5);
    expect(await drain(ticks)).toEqual({ numbers: upTo(1000) });
  });

  test('a million events reach a slow reader in order, while other calls are answered', async () => {
    const ticks = await api().Ticked.subscribe({ capacity: 10_000, stallMs: 600_000 });
    await api().RaiseLater(1_000_000);
    let expected = 0;
    for await (const [n] of ticks) {
      if (n !== expected) break;
      if (n % 100_000 === 0) {
        await setTimeout(20);
        // One queue in the host, and one batch here.
        expect(await api().Raised()).toBeLessThanOrEqual(n + 20_001);
      }
      if (++expected === 1_000_000) break;
    }
    expect(expected).toBe(1_000_000);
  });

  test("of three subscribers one leaves and two go on, and the library's handler goes with the last", async () => {
    const [first, second, third] = await Promise.all(upTo(3).map(() => api().Ticked.subscribe()));
    await api().Raise(2);
    await first.close();
    await api().Raise(1);
    expect(await api().TickHandlers()).toBe(1);
    await Promise.all([second.close(), third.close()]);
    expect(await api().TickHandlers()).toBe(0);
    const read = await Promise.all([first, second, third].map(drain));
    expect(read).toEqual([{ numbers: [0, 1] }, { numbers: [0, 1, 0] }, { numbers: [0, 1, 0] }]);
  });

  test('a file watcher reports the old name and the new', async () => {
    const folder = scratchDirectory();
    writeFileSync(join(folder, 'old.txt'), '');
    await using renames = await api().Renamed.subscribe();
    await api().Watch(host.path(folder));
    renameSync(join(folder, 'old.txt'), join(folder, 'new.txt'));
    expect((await renames[Symbol.asyncIterator]().next()).value).toEqual(['old.txt', 'new.txt']);
  });

  test('break unsubscribes, and frees a producer that is blocked', async () => {
    const ticks = await api().Ticked.subscribe({ capacity: 4, stallMs: 600_000 });
    const raising = api().Raise(1000);
    for await (const [n] of ticks) if (n === 2) break;
    await raising;
    expect(await api().TickHandlers()).toBe(0);
  });

  test('a signal throws into the loop, and unsubscribes', async () => {
    const controller = new AbortController();
    const reading = drain(await api().Ticked.subscribe({ signal: controller.signal }));
    controller.abort('enough');
    expect((await reading).error).toMatchObject({ code: 'aborted', cause: 'enough' });
    expect(await api().TickHandlers()).toBe(0);
    await expect(api().Ticked.subscribe({ signal: controller.signal })).rejects.toMatchObject({ code: 'aborted' });
  });

  test('closing the client ends the loop after what was already raised', async () => {
    const leaving = await binding.launch();
    const ticks = await host.api(leaving).Ticked.subscribe();
    await host.api(leaving).Raise(3);
    await leaving.$close();
    expect(await drain(ticks)).toEqual({ numbers: [0, 1, 2] });
  });

  test("'drop-oldest' keeps the newest, and counts the rest", async () => {
    const ticks = await api().Ticked.subscribe({ capacity: 10, overflow: 'drop-oldest' });
    await api().Raise(100);
    await ticks.close();
    expect(await drain(ticks)).toEqual({ numbers: upTo(100).slice(90) });
    expect(ticks.dropped).toBe(90);
  });

  test("'fail' gives what fitted, and then throws", async () => {
    const ticks = await api().Ticked.subscribe({ capacity: 10, overflow: 'fail' });
    await api().Raise(100);
    const { numbers, error } = await drain(ticks);
    expect(numbers).toEqual(upTo(10));
    expect(error).toMatchObject({ code: 'overflow', option: 'capacity', limit: 10 });
  });

  test('a producer that is blocked past stallMs is freed, and only that stream fails', async () => {
    const stalled = await api().Ticked.subscribe({ capacity: 10, stallMs: 50 });
    const roomy = await api().Ticked.subscribe();
    await api().Raise(100);
    await roomy.close();
    const { numbers, error } = await drain(stalled);
    expect(numbers).toEqual(upTo(10));
    expect(error).toMatchObject({ code: 'overflow', option: 'stallMs', limit: 50 });
    expect(await drain(roomy)).toEqual({ numbers: upTo(100) });
  });

  test('500 subscriptions are open at once', async () => {
    const streams = await Promise.all(upTo(500).map(() => api().Ticked.subscribe()));
    expect((await client.$stats()).subscriptions).toBe(500);
    await api().Raise(1);
    const firsts = await Promise.all(streams.map((stream) => stream[Symbol.asyncIterator]().next()));
    expect(firsts.map(({ value }) => value)).toEqual(upTo(500).map(() => [0]));
    await Promise.all(streams.map((stream) => stream.close()));
  });

  test('a blocking handler answers, until it is removed', async () => {
    const listener = await api().Asking.on(async (n) => api().Add(n, n));
    expect(await api().Ask(21)).toBe(42);
    await listener.close();
    expect(await api().Ask(21)).toBe(-1);
  });

  test('events() stands in for a callback, and ends with its scope', async () => {
    const ticks = events({ capacity: 16 });
    const counting = api().CountTo(1000, ticks);
    expect(await drain(ticks)).toEqual({ numbers: upTo(1000) });
    await counting;
  });

  test('events() cannot stand in for a callback that answers', async () => {
    await expect(api().CallWithTen(events())).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test.each([8, 1_500_000])('an item of %i bytes is copied when it is raised', async (size) => {
    const blocks = events();
    await api().SendBlocks(3, size, blocks);
    const seen = [];
    for await (const [block] of blocks) seen.push([block.length, block[0], block.at(-1)]);
    expect(seen).toEqual(upTo(3).map((n) => [size, n, n]));
  });

  test('a client closes cleanly while a detached thread keeps firing', async () => {
    const leaving = await binding.launch();
    const faults = [];
    for (const event of ['crash', 'error']) leaving.$on(event, (error) => faults.push(error));
    let calls = 0;
    const ticks = events({ capacity: 4 });
    await host.api(leaving).FireForEver(() => void calls++);
    await host.api(leaving).FireForEver(ticks);
    await until(() => calls > 10);
    await leaving.$close();
    expect(faults).toEqual([]);
    expect((await drain(ticks)).error).toBeUndefined();
  });
});
