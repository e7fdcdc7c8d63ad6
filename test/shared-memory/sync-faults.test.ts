import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { describe, expect, test } from 'vitest';
import { closing, newSocket, startServer, TOKEN } from '../deploy/start-server.js';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { isRunning } from '../harness/index.js';
import { thrownBy } from './thrown-by.js';

/** Kills a process a little later, from another thread, since this one will be blocked. */
function killSoon(pid: number) {
  const worker = new Worker(`setTimeout(() => process.kill(${pid}, 'SIGKILL'), 300)`, { eval: true });
  return once(worker, 'online');
}

describe.each(hosts)('a synchronous client of the $name host', (host) => {
  const binding = useBinding(host, 'sync');
  const launch = (options = {}) => closing(binding.launch({ stdio: 'ignore', ...options }));

  test('throws for a crash, and has a new host after $reload', async () => {
    const client = await launch({ onStart: (fresh) => host.api(fresh).SetState(5) });
    const api = host.api(client);
    const crashes = [];
    client.$on('crash', (error) => crashes.push(error.code));
    const counter = host.newCounter(client, 1);
    api.Say('famous last words');

    const error = thrownBy(() => api.Abort());
    expect(error).toMatchObject({ code: 'crashed', started: true, ...host.abort });
    expect(error.member).toContain('Abort');
    expect(error.stderr).toContain('famous last words');
    expect(error.backtrace).toContain('Abort');
    const advice = expect.stringContaining('await client.$reload()');
    expect(thrownBy(() => api.Add(1, 2))).toMatchObject({ code: 'unavailable', started: false, message: advice });

    await client.$reload();
    expect(api.GetState()).toBe(5);
    expect(thrownBy(() => api.CounterAdd(counter, 1))).toMatchObject({ code: 'disposed', reason: 'host_gone' });
    counter.$dispose();
    expect(crashes).toEqual(['crashed']);
  });

  test('gets a new host by itself once the event loop runs', async () => {
    const client = await launch();
    const started = new Promise((resolve) => client.$on('start', () => resolve(host.api(client).Add(1, 2))));
    expect(thrownBy(() => host.api(client).Exit(3))).toMatchObject({ code: 'crashed', exitCode: 3 });
    expect(await started).toBe(3);
  });

  test('throws for a crash inside a callback, from both calls', async () => {
    const api = host.api(await launch());
    let inner: unknown;
    const outer = thrownBy(() =>
      api.CallWithTen(() => {
        inner = thrownBy(() => api.Abort());
        return 0;
      }),
    );
    for (const error of [inner, outer]) expect(error).toMatchObject({ code: 'crashed', started: true });
  });

  test('throws if its host is killed while it waits', async () => {
    const client = await launch();
    await killSoon(client.$pid);
    expect(thrownBy(() => host.api(client).WaitForInterrupt())).toMatchObject({ code: 'crashed' });
  });

  test('throws at a deadline, and keeps a host whose call then returns', async () => {
    const client = await launch({ killAfterMs: 30_000 });
    host.api(client).SetState(7);
    expect(thrownBy(() => host.api(client.$with({ timeoutMs: 30 })).Pause(500))).toMatchObject({ code: 'timeout' });
    expect(host.api(client).GetState()).toBe(7);
  });

  test('kills a host that is stuck past its deadline', async () => {
    const client = await launch({ killAfterMs: 100 });
    const pid = client.$pid;
    expect(thrownBy(() => host.api(client.$with({ timeoutMs: 200 })).Spin())).toMatchObject({ code: 'timeout' });
    const error = thrownBy(() => host.api(client).Add(1, 2));
    expect(error).toMatchObject({ code: 'unavailable', started: false, message: expect.stringContaining('Spin') });
    expect(isRunning(pid)).toBe(false);
    await client.$reload();
    expect(host.api(client).Add(1, 2)).toBe(3);
  });

  test('does not start a call whose signal has aborted', async () => {
    const client = await launch();
    const aborted = host.api(client.$with({ signal: AbortSignal.abort() }));
    expect(thrownBy(() => aborted.SetState(1))).toMatchObject({ code: 'aborted', started: false });
    expect(host.api(client).GetState()).toBe(0);
  });

  test.each([
    [{ sharedMemory: false }, 'the `sharedMemory` option is false'],
    [{ env: { OUTRIGGER_SHARED_MEMORY: 'off' } }, 'shared-memory setting is off'],
  ])('is refused with %j', async (options, reason) => {
    const refusal = { code: 'unavailable', message: expect.stringContaining(reason) };
    await expect(binding.launch(options)).rejects.toMatchObject(refusal);
  });

  test('is refused over TCP', async () => {
    const flags = ['--listen', '127.0.0.1:0', ...binding.flags];
    const { address } = await startServer('serve', binding, flags, { OUTRIGGER_TOKEN: TOKEN });
    await expect(binding.connect(address, { token: TOKEN })).rejects.toThrow('Unix socket');
  });

  // Windows itself has no Unix sockets for Node. Under Wine, only a DLL has a relay that listens on one.
  const isDotnetUnderWine = host.kind === 'dotnet' && Boolean(host.options.command);
  const serveOnSocket = () => startServer('serve', binding, ['--listen', newSocket(), ...binding.flags]);

  test.runIf(isDotnetUnderWine)('cannot have a served host under Wine, and says why', async () => {
    await expect(serveOnSocket()).rejects.toThrow('has no Unix sockets. Listen on a TCP address');
  });

  test.skipIf(process.platform === 'win32' || isDotnetUnderWine)(
    'calls a served host, and throws when that dies',
    async () => {
      const { address } = await serveOnSocket();
      const api = host.api(await closing(binding.connect(address)));
      expect(api.CallWithTen((n) => api.Add(n, 1))).toBe(11);
      const advice = expect.stringContaining('$reload()');
      expect(thrownBy(() => api.Exit(3))).toMatchObject({ code: 'unavailable', message: advice });
    },
  );
});
