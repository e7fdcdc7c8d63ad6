import { setTimeout } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { dotnet, hosts, useBinding } from '../fixtures/conformance/index.js';
import { isRunning, until, useClient } from '../harness/index.js';

describe.each(hosts)('a stuck call on the $name host', (host) => {
  const binding = useBinding(host);

  test('leaves the event loop free, rejects at its deadline, and gets the host replaced', async () => {
    await using client = await binding.launch({ stdio: 'ignore', killAfterMs: 100 });
    const pid = client.$pid;
    const spinning = host.api(client.$with({ timeoutMs: 1000 })).Spin();
    expect(await Promise.race([spinning, setTimeout(1, 'a timer ran')])).toBe('a timer ran');
    await expect(spinning).rejects.toMatchObject({ code: 'timeout', member: expect.stringContaining('Spin') });
    expect(await host.api(client).Add(1, 2)).toBe(3);
    expect(isRunning(pid)).toBe(false);
  });

  test('is ended by a signal too, and the calls behind it are told that they had not started', async () => {
    await using client = await binding.launch({ killAfterMs: 100 });
    const api = host.api(client);
    const controller = new AbortController();
    const calls = Promise.allSettled([
      host.api(client.$with({ signal: controller.signal })).WaitForInterrupt(),
      api.Add(1, 2),
    ]);
    await until(() => api.IsWaiting());
    controller.abort();
    const [stuck, behind] = await calls;
    expect(stuck.reason).toMatchObject({ code: 'aborted' });
    expect(behind.reason).toMatchObject({ code: 'crashed', started: false });
    expect(await api.Add(1, 2)).toBe(3);
  });

  test('does not keep the client from closing', async () => {
    const client = await binding.launch();
    const stuck = host
      .api(client)
      .WaitForInterrupt()
      .catch((error) => error);
    await until(() => host.api(client).IsWaiting());
    await client.$close();
    expect(await stuck).toMatchObject({ code: 'disposed' });
    expect(isRunning(client.$pid)).toBe(false);
  });
});

describe.each(hosts)('a slow call on the $name host', (host) => {
  const binding = useBinding(host);
  const client = useClient(() => binding, { killAfterMs: 60_000 });
  const api = (options) => host.api(options ? client.$with(options) : client);

  test('lets a thread-safe call through', async () => {
    const waiting = api().WaitForInterrupt();
    await until(() => api().IsWaiting());
    await api().Interrupt();
    expect(await waiting).toBeUndefined();
  });

  test('has calls queued behind it, which never run if they are cancelled', async () => {
    const waiting = api().WaitForInterrupt();
    const controller = new AbortController();
    const queued = Promise.allSettled([
      api({ signal: controller.signal }).SetState(1),
      api({ timeoutMs: 20 }).SetState(2),
    ]);
    await until(() => api().IsWaiting());
    controller.abort();
    expect((await queued).map(({ reason }) => reason.code)).toEqual(['aborted', 'timeout']);
    await api().Interrupt();
    await waiting;
    expect(await api().GetState()).toBe(0);
  });

  test('that ends soon after its deadline costs no state', async () => {
    await api().SetState(7);
    await expect(api({ timeoutMs: 20 }).Pause(300)).rejects.toMatchObject({ code: 'timeout' });
    expect(await api().GetState()).toBe(7);
  });

  test('is not made at all if its signal has already aborted', async () => {
    const call = api({ signal: AbortSignal.abort() }).SetState(1);
    await expect(call).rejects.toMatchObject({ code: 'aborted', started: false });
    expect(await api().GetState()).toBe(0);
  });

  test('runs beside others with concurrency', async () => {
    await using concurrent = await binding.launch({ concurrency: 2 });
    const both = host.api(concurrent);
    const waiting = both.WaitForInterrupt();
    await until(() => both.IsWaiting());
    expect(await both.Add(1, 2)).toBe(3);
    await Promise.all([both.Interrupt(), waiting]);
  });
});

describe.runIf(hosts.includes(dotnet))('a .NET call that takes a token', () => {
  const binding = useBinding(dotnet);
  const client = useClient(() => binding, { killAfterMs: 60_000 });

  test('has it signalled, and keeps its host', async () => {
    const controller = new AbortController();
    const waiting = dotnet.api(client.$with({ signal: controller.signal })).WaitForCancellation();
    await until(() => dotnet.api(client).IsWaiting());
    controller.abort();
    await expect(waiting).rejects.toMatchObject({ code: 'aborted' });
    expect(await dotnet.api(client).Add(1, 2)).toBe(3);
  });
});
