import { describe, expect, test } from 'vitest';
import { until } from '../harness/index.js';
import { api, hosts, newGate, outcome, take, upTo, useDepot } from './depot.js';
import { startNginx } from './nginx.js';
import { closing, newSocket, startServer, TOKEN } from './start-server.js';

describe.each(hosts)('a client of a served %s host', (host) => {
  const depot = useDepot(host);
  const serve = (address: string, env = {}) => startServer('serve', depot, ['--listen', address], env);
  const connect = (address: string, options = {}) =>
    closing(depot.connect(address, { connectTimeoutMs: 90_000, ...options }));

  test('waits for a host that starts later, though not for ever', async () => {
    const address = newSocket();
    const waiting = connect(address);
    expect(await outcome(connect(address, { connectTimeoutMs: 100 }))).toMatchObject({
      code: 'unavailable',
      message: expect.stringMatching(/host\.sock within 100 ms.*outrigger serve/),
    });
    await serve(address);
    expect(await api(await waiting).Add(1, 2)).toBe(3);
  });

  test('connects again after a restart, and fails old calls, streams and handles with the reason', async () => {
    const server = await serve(newSocket());
    let starts = 0;
    const client = await connect(server.address, { onStart: () => void starts++ });
    const crate = await api(client).Pack(7);
    const stream = outcome(take(await api(client).Ticked.subscribe(), 1));
    const gate = newGate();
    const held = outcome(api(client).Hold(...gate.paths));
    await gate.entered();

    // This leaves a stale socket, which the next host must replace.
    await server.stop();
    const lost = { code: 'unavailable', message: expect.stringMatching(/connection .* was lost/) };
    expect(await held).toMatchObject(lost);
    expect(await stream).toMatchObject(lost);
    const sum = api(client).Add(1, 2);
    await serve(server.address);
    expect(await sum).toBe(3);
    expect(starts).toBe(2);
    expect(await outcome(api(client).Weigh(crate))).toMatchObject({ code: 'disposed', reason: 'host_gone' });
  });

  test('notices a peer that goes silent without closing the connection', async () => {
    const server = await serve('127.0.0.1:0', { OUTRIGGER_TOKEN: TOKEN });
    const client = await connect(server.address, { token: TOKEN, keepaliveMs: 2000 });
    process.kill(client.$pid, 'SIGSTOP');
    expect(await outcome(api(client).Add(1, 2))).toMatchObject({ code: 'unavailable' });
    process.kill(client.$pid, 'SIGCONT');
    expect(await api(client).Add(1, 2)).toBe(3);
  });

  test('calls, calls back, subscribes and connects again through nginx', async () => {
    const [upstream, env] = [newSocket(), { OUTRIGGER_TOKEN: TOKEN }];
    const address = await startNginx(upstream);
    const [client, server] = await Promise.all([connect(address, { token: TOKEN }), serve(upstream, env)]);
    expect(await outcome(connect(address, { token: 'wrong' }))).toMatchObject({ code: 'unauthenticated' });
    expect(await api(client).Apply((n) => api(client).Add(n, n), 21)).toBe(42);
    expect(await api(client).HasVariable('x'.repeat(8_000_000))).toBe(false);
    const ticks = take(await api(client).Ticked.subscribe(), 50_000);
    await api(client).Tick(50_000);
    expect(await ticks).toEqual(upTo(50_000));

    const stream = outcome(take(await api(client).Ticked.subscribe(), 1));
    await server.stop();
    expect(await stream).toMatchObject({ code: 'unavailable' });
    await serve(upstream, env);
    await until(async () => (await outcome(api(client).Add(1, 2))) === 3);
  });

  test('as a pool, spreads work over a list of addresses, and goes on while one is down', async () => {
    const servers = await Promise.all([serve(newSocket()), serve(newSocket())]);
    const pool = await closing(depot.pool({ addresses: servers.map(({ address }) => address) }));
    const crates = await Promise.all(upTo(10).map((n) => api(pool).Pack(n)));
    expect(await Promise.all(pool.$members.map((member) => api(member).Live()))).toEqual([5, 5]);
    expect(await Promise.all(crates.map((crate) => api(pool).Weigh(crate)))).toEqual(upTo(10));

    const events: string[] = [];
    for (const event of ['crash', 'start']) pool.$on(event, () => events.push(event));
    await servers[0].stop();
    await until(() => events.includes('crash'));
    const sums = await Promise.all(upTo(10).map((n) => outcome(api(pool).Add(n, 0))));
    // One call is told of the loss.
    expect(sums.filter((sum, n) => sum !== n)).toMatchObject([{ code: 'unavailable' }]);

    await serve(servers[0].address);
    await until(() => events.includes('start'));
    expect(await Promise.all(pool.$members.map((member) => api(member).Live()))).toEqual([0, 5]);
  });
});
