import { OutriggerError } from 'outrigger';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { isRunning, until } from '../harness/index.js';

/** Each fatal member, its arguments, and how the host ends. .NET turns every fatal error into an abort. */
const deaths = {
  native: [
    ['WriteToNowhere', [], { signal: 'SIGSEGV' }],
    ['DivideUnchecked', [1, 0], { signal: 'SIGFPE' }],
    ['Abort', [], { signal: 'SIGABRT' }],
    ['OverflowStack', [0], { signal: 'SIGSEGV' }],
    ['Exit', [3], { exitCode: 3 }],
    ['Exit', [0], { exitCode: 0 }],
  ],
  dotnet: [
    ['WriteToNowhere', [], { signal: 'SIGABRT' }],
    ['Abort', [], { signal: 'SIGABRT' }],
    ['OverflowStack', [0], { signal: 'SIGABRT' }],
    ['Exit', [3], { exitCode: 3 }],
    ['Exit', [0], { exitCode: 0 }],
  ],
};

describe.each(hosts)('a crash of the $name host', (host) => {
  const binding = useBinding(host);
  const launch = (options = {}) => binding.launch({ stdio: 'ignore', ...options });

  test.each(deaths[host.name])('in %s%j rejects that call, and the next call works', async (member, args, end) => {
    await using client = await launch();
    const api = host.api(client);
    const pid = client.$pid;
    await api.Say('famous last words');
    const error = await api[member](...args).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(OutriggerError);
    expect(error).toMatchObject({ code: 'crashed', started: true, ...end });
    expect(error.member).toContain(member);
    expect(error.message).toContain(end.signal ?? `code ${end.exitCode}`);
    expect(error.stderr).toContain('famous last words');
    if (end.signal) expect(error.backtrace).toContain(member);
    expect(await api.Add(1, 2)).toBe(3);
    expect(client.$pid).not.toBe(pid);
    expect(isRunning(pid)).toBe(false);
  });

  test('tells the calls that had not started that they are safe to repeat', async () => {
    await using client = await launch();
    const api = host.api(client);
    const [before, culprit, ...after] = await Promise.allSettled([
      api.Add(1, 1),
      // Only a death that the host can see coming lets the first result out, and .NET's FailFast runs no handler.
      host.name === 'dotnet' ? api.Exit(3) : api.Abort(),
      api.SetState(1),
      api.Add(2, 2),
    ]);
    expect(before.value).toBe(2);
    expect(culprit.reason).toMatchObject({ code: 'crashed', started: true });
    for (const { reason } of after) {
      expect(reason).toMatchObject({ code: 'crashed', started: false, member: culprit.reason.member });
      expect(reason.message).toContain('safe to repeat');
    }
    expect(await api.GetState()).toBe(0);
  });

  test('inside a callback is laid at the inner call, and rejects the outer one too', async () => {
    await using client = await launch();
    const api = host.api(client);
    const error = await api.CallWithTen(() => api.Abort()).catch((thrown) => thrown);
    expect(error).toMatchObject({ code: 'crashed', started: true, member: expect.stringContaining('Abort') });
    expect(await api.CallWithTen((n) => n)).toBe(10);
  });

  test('while it is idle rejects the next call, and only that one', async () => {
    await using client = await launch();
    const api = host.api(client);
    const crashed = new Promise((resolve) => client.$on('crash', resolve));
    await api.AbortLater(200);
    expect(await crashed).toMatchObject({ code: 'crashed', signal: 'SIGABRT' });
    await expect(api.Add(1, 2)).rejects.toMatchObject({ code: 'crashed', started: false });
    expect(await api.Add(1, 2)).toBe(3);
  });

  test('is thrown into every loop, and ends every handle', async () => {
    await using client = await launch();
    const api = host.api(client);
    const counter = await host.newCounter(client, 1);
    const next = (await api.Ticked.subscribe())[Symbol.asyncIterator]().next();
    next.catch(() => {});
    await expect(api.Abort()).rejects.toMatchObject({ code: 'crashed' });
    await expect(next).rejects.toMatchObject({ code: 'crashed', signal: 'SIGABRT' });
    // The new host has a handle with the same id, which the old one must not reach.
    await using fresh = await host.newCounter(client, 100);
    await expect(api.CounterAdd(counter, 1)).rejects.toMatchObject({ code: 'disposed', reason: 'host_gone' });
    await counter.$dispose();
    expect(await api.CounterAdd(fresh, 0)).toBe(100);
  });

  test('by a kill from outside is reported as one', async () => {
    await using client = await launch();
    const api = host.api(client);
    const waiting = api.WaitForInterrupt().catch((error) => error);
    await until(() => api.IsWaiting());
    process.kill(client.$pid, 'SIGKILL');
    expect(await waiting).toMatchObject({ code: 'crashed', signal: 'SIGKILL', started: true });
  });
});
