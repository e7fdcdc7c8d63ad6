import { cpSync, mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { isRunning, scratchDirectory } from '../harness/index.js';

describe.each(hosts)('replacing the $name host', (host) => {
  const binding = useBinding(host);
  const launch = (options = {}) => binding.launch({ stdio: 'ignore', ...options });

  test('runs onStart again, before any other call, and tells the listeners', async () => {
    let starts = 0;
    const client = await launch({
      onStart: async (fresh) => host.api(fresh).SetState(await host.api(fresh).Add(++starts, 10)),
    });
    const api = host.api(client);
    const heard = [];
    for (const event of ['start', 'crash', 'close']) client.$on(event, () => heard.push(event));
    expect(await api.GetState()).toBe(11);
    await expect(api.Abort()).rejects.toMatchObject({ code: 'crashed' });
    expect(await Promise.all([api.GetState(), api.GetState()])).toEqual([12, 12]);
    await client.$close();
    await client.$close();
    expect(heard).toEqual(['crash', 'start', 'close']);
    await expect(api.GetState()).rejects.toMatchObject({ code: 'disposed' });
  });

  test('an onStart that fails rejects the launch, and leaves no host', async () => {
    const error = new Error('no licence');
    let pid: number;
    const onStart = (client) => {
      pid = client.$pid;
      throw error;
    };
    await expect(launch({ onStart })).rejects.toBe(error);
    expect(isRunning(pid)).toBe(false);
  });

  test('does not happen with restart: false, until a reload', async () => {
    await using client = await launch({ restart: false });
    const api = host.api(client);
    await expect(api.Abort()).rejects.toMatchObject({ code: 'crashed', started: true });
    await expect(api.Add(1, 2)).rejects.toMatchObject({ code: 'crashed', started: false });
    await client.$reload();
    expect(await api.Add(1, 2)).toBe(3);
  });

  test('backs off and gives up on a library that crashes on every load, until a reload', async () => {
    const poison = join(scratchDirectory(), 'poison');
    const env = { CONFORMANCE_POISON: poison };
    await using client = await launch({ env, restart: { maxAttempts: 3, minDelayMs: 300 } });
    const api = host.api(client);
    await api.Add(0, 0);
    writeFileSync(poison, '');
    await expect(api.Abort()).rejects.toMatchObject({ code: 'crashed' });

    const began = performance.now();
    const final = {
      code: 'unavailable',
      started: false,
      message: expect.stringMatching(/3 times in a row.*poisoned/s),
    };
    await expect(api.Add(1, 2)).rejects.toMatchObject(final);
    // A lower bound, which a busy machine cannot break: 300 ms and then 600 ms.
    expect(performance.now() - began).toBeGreaterThan(890);
    await expect(launch({ env })).rejects.toMatchObject({ code: 'unavailable', ...host.abort });

    rmSync(poison);
    await expect(api.Add(1, 2)).rejects.toMatchObject(final);
    await client.$reload();
    expect(await api.Add(1, 2)).toBe(3);
  });

  test('by a reload serves the code that was rebuilt on disk, and old handles and streams reject', async () => {
    const { build } = host;
    const folder = join(scratchDirectory(), 'library');
    const file = join(folder, basename(await build(1)));
    const install = async (version) => {
      mkdirSync(dirname(file), { recursive: true });
      cpSync(await build(version), `${file}.new`);
      // Windows lets a DLL that is loaded be renamed, but not replaced.
      if (host.windows && version > 1) renameSync(file, `${file}.old`);
      renameSync(`${file}.new`, file);
    };
    await install(1);
    await using client = await launch({ library: host.kind === 'native' ? file : folder });
    const api = host.api(client);
    const counter = await host.newCounter(client, 0);
    const ticks = await api.Ticked.subscribe();
    await install(2);
    expect(await api.Version()).toBe(1);

    const [, version] = await Promise.all([client.$reload(), api.Version()]);
    expect(version).toBe(2);
    const gone = { code: 'disposed', reason: 'host_gone' };
    await expect(api.CounterAdd(counter, 1)).rejects.toMatchObject(gone);
    await expect(ticks[Symbol.asyncIterator]().next()).rejects.toMatchObject(gone);
  });
});
