import { OutriggerError } from 'outrigger';
import { describe, expect, test } from 'vitest';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { isRunning, until } from '../harness/index.js';

const SIGABRT = [{ signal: 'SIGABRT' }, 'SIGABRT'];
const exits = [
  ['Exit', [3], { exitCode: 3 }, 'code 3'],
  ['Exit', [0], { exitCode: 0 }, 'code 0'],
];

/**
 * Each fatal member, its arguments, how the host ends, and what the message says of that. .NET turns every fatal error
 * into an abort. Windows has exceptions in place of signals.
 */
const deaths = {
  native: [
    ['WriteToNowhere', [], { signal: 'SIGSEGV' }, 'SIGSEGV'],
    ['DivideUnchecked', [1, 0], { signal: 'SIGFPE' }, 'SIGFPE'],
    ['Abort', [], ...SIGABRT],
    ['OverflowStack', [0], { signal: 'SIGSEGV' }, 'SIGSEGV'],
    ...exits,
  ],
  dotnet: [['WriteToNowhere', [], ...SIGABRT], ['Abort', [], ...SIGABRT], ['OverflowStack', [0], ...SIGABRT], ...exits],
  windows: [
    ['WriteToNowhere', [], { exitCode: 0xc0000005 }, '0xC0000005 (an access violation) while running WriteToNowhere'],
    ['DivideUnchecked', [1, 0], { exitCode: 0xc0000094 }, '0xC0000094 (a division by zero)'],
    ['Abort', [], { exitCode: 0x40000015 }, '0x40000015 (an abort)'],
    ['OverflowStack', [0], { exitCode: 0xc00000fd }, '0xC00000FD (a stack overflow)'],
    ...exits,
  ],
};

/** Windows itself has no SIGKILL, and Node ends a process there with the code 1. */
const killed = process.platform === 'win32' ? { exitCode: 1 } : { signal: 'SIGKILL' };

describe.each(hosts)('a crash of the $name host', (host) => {
  const binding = useBinding(host);
  const launch = (options = {}) => binding.launch({ stdio: 'ignore', ...options });

  const own = deaths[host.windows ? 'windows' : host.kind];

  test.each(own)('in %s%j rejects that call, and the next call works', async (member, args, end, words) => {
    await using client = await launch();
    const api = host.api(client);
    const pid = client.$pid;
    await api.Say('famous last words');
    const error = await api[member](...args).catch((thrown) => thrown);
    expect(error).toBeInstanceOf(OutriggerError);
    expect(error).toMatchObject({ code: 'crashed', started: true, ...end });
    expect(error.member).toContain(member);
    expect(error.message).toContain(words);
    expect(error.stderr).toContain('famous last words');
    if (member !== 'Exit') expect(error.backtrace).toContain(member);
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
    expect(await crashed).toMatchObject({ code: 'crashed', ...host.abort });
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
    await expect(next).rejects.toMatchObject({ code: 'crashed', ...host.abort });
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
    expect(await waiting).toMatchObject({ code: 'crashed', ...killed, started: true });
  });
});
