import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { runCli, until } from '../harness/index.js';
import { bufCurl } from './buf-curl.js';
import { api, hosts, newGate, outcome, take, upTo, useDepot } from './depot.js';
import { probe } from './probe.js';
import { health } from './raw-rpc.js';
import { closing, newSocket, shortDirectory, startForTest, startServer, TOKEN } from './start-server.js';

describe.each(hosts)('a served %s host', (host) => {
  const depot = useDepot(host);
  const serve = (...args: string[]) => startServer('serve', depot, ['--listen', newSocket(), ...args]);
  const connect = (address: string, options = {}) => closing(depot.connect(address, options));

  test('gives many clients one library, and each its own handles', async () => {
    const { address } = await serve();
    const clients = await Promise.all(upTo(20).map(() => connect(address)));
    const crates = await Promise.all(clients.map((client, n) => api(client).Pack(n)));
    expect(await Promise.all(clients.map((client, n) => api(client).Weigh(crates[n])))).toEqual(upTo(20));
    expect(await api(clients[0]).Live()).toBe(20);
    expect(await clients[0].$stats()).toMatchObject({ handles: 1 });
    await expect(api(clients[0]).Weigh(crates[1])).rejects.toMatchObject({ code: 'invalid_argument' });
  });

  test('takes its settings from the environment, prints the real port, and refuses a client too many', async () => {
    const env = { OUTRIGGER_LISTEN: '127.0.0.1:0', OUTRIGGER_TOKEN: TOKEN, OUTRIGGER_MAX_CLIENTS: '1' };
    const { address } = await startServer('serve', depot, [], env);
    expect(address).toMatch(/^127\.0\.0\.1:[1-9]\d*$/);
    const first = await connect(address, { token: TOKEN });
    expect(await outcome(connect(address, { token: TOKEN }))).toMatchObject({ code: 'limit', option: 'maxClients' });
    expect(await api(first).Add(1, 2)).toBe(3);
    await first.$close();
    expect(await api(await connect(address, { token: TOKEN })).Add(3, 4)).toBe(7);
  });

  test('offers health, reflection, a probe and logs in JSON', async () => {
    const server = await serve();
    expect(await bufCurl(server.address, 'grpc.health.v1.Health/Check')).toMatchObject({
      stdout: expect.stringContaining('"SERVING"'),
    });
    expect(await probe(depot, server.address)).toBe(0);
    expect(await probe(depot, newSocket())).toBe(1);
    const described = await bufCurl(server.address, 'outrigger.v1.Host/Describe');
    expect(described.stderr).toBe('');
    expect(JSON.parse(described.stdout)).toMatchObject({ host, contract: { name: host } });

    server.child.kill('SIGTERM');
    expect(await server.exited).toBe(0);
    for (const line of server.output.stderr.trim().split('\n')) {
      const { time, level, message } = JSON.parse(line);
      expect([Date.parse(time) > 0, level, typeof message]).toEqual([true, 'info', 'string']);
    }
  });

  test('releases the objects of a program that is killed, and the others notice nothing', async () => {
    const { address } = await serve();
    const client = await connect(address);
    const crate = await api(client).Pack(7);
    const ticks = await api(client).Ticked.subscribe();
    const source = `
      const client = await (await import(process.argv[1])).connect(process.argv[2]);
      const depot = client.Depot ?? client;
      globalThis.held = [await depot.Pack(1), await depot.Pack(2), await depot.Ticked.subscribe({ capacity: 1 })];
      await depot.Apply(async () => {
        console.log('holding', await depot.Live());
        await new Promise(() => {});
      }, 0);`;
    const module = pathToFileURL(join(depot.directory, 'index.js')).href;
    const program = startForTest([process.execPath, '--input-type=module', '-e', source, module, address]);
    await until(() => program.output.stdout || program.output.stderr);
    expect(program.output).toEqual({ stdout: expect.stringMatching(/holding \S*3/), stderr: '' });

    // The library's thread is waiting for this program's answer, and this call is queued behind it.
    const queued = api(client).Weigh(crate);
    await program.stop();
    expect(await queued).toBe(7);
    await until(async () => (await api(client).Live()) === 1);
    await api(client).Tick(100);
    expect(await take(ticks, 100)).toEqual(upTo(100));
    expect(await api(client).Weigh(crate)).toBe(7);
  });

  test('on SIGTERM refuses new work, finishes what it took, and removes its socket', async () => {
    const server = await serve('--drain-ms', '100000');
    const [client, other] = [await connect(server.address), await connect(server.address)];
    const gate = newGate();
    const held = outcome(api(client).Hold(...gate.paths));
    await gate.entered();

    server.child.kill('SIGTERM');
    await until(async () => (await health(server.address)) === 'NOT_SERVING');
    expect(await outcome(api(other).Add(1, 2))).toMatchObject({ code: 'unavailable' });
    expect(await outcome(connect(server.address, { connectTimeoutMs: 300 }))).toMatchObject({ code: 'unavailable' });
    gate.open();
    expect(await held).toBe(1);
    expect(await server.exited).toBe(0);
    expect(existsSync(server.address.slice('unix:'.length))).toBe(false);
  });

  test('stops draining at the deadline, though a call never returns', async () => {
    const server = await serve('--drain-ms', '200');
    const gate = newGate();
    const held = outcome(api(await connect(server.address)).Hold(...gate.paths));
    await gate.entered();
    server.child.kill('SIGTERM');
    await server.exited;
    expect(await held).toMatchObject({ code: 'unavailable' });
  });

  test.each([
    ['runs past --stuck-ms', ['--stuck-ms', '200'], false],
    ['runs on after it was cancelled', [], true],
  ])('is unhealthy while a call %s, and then recovers', async (_, args, cancels) => {
    const { address } = await serve(...args);
    const client = await connect(address);
    const [gate, controller] = [newGate(), new AbortController()];
    const held = outcome(api(client.$with({ signal: controller.signal })).Hold(...gate.paths));
    await gate.entered();
    if (cancels) controller.abort();
    await until(async () => (await health(address)) === 'NOT_SERVING');
    expect(await probe(depot, address)).toBe(1);

    gate.open();
    expect(await held).toEqual(cancels ? expect.objectContaining({ code: 'aborted' }) : 1);
    await until(async () => (await health(address)) === 'SERVING');
    expect(await api(client).Add(1, 2)).toBe(3);
  });

  test('ends when `outrigger serve` is killed', async () => {
    const server = await serve();
    server.child.kill('SIGKILL');
    // The host shares the command's output, which only closes once both have gone.
    await server.exited;
    expect(await health(server.address)).toBe('UNAVAILABLE');
  });

  test('leaves alone a socket that is in use, and a file that is no socket', async () => {
    const { address } = await serve();
    const second = await runCli(['serve', depot.directory, '--listen', address]);
    expect(second).toMatchObject({ code: 78, stderr: expect.stringContaining(address.slice('unix:'.length)) });
    expect(await health(address)).toBe('SERVING');

    const file = join(shortDirectory(), 'notes.txt');
    writeFileSync(file, 'precious');
    expect(await runCli(['serve', depot.directory, '--listen', `unix:${file}`])).toMatchObject({ code: 78 });
    expect(readFileSync(file, 'utf8')).toBe('precious');
  });
});

test.each(['serve', 'gateway'])('every flag of `outrigger %s` has an environment variable', async (command) => {
  const help = (await runCli([command, '--help'])).stdout.replace(/\s+/g, ' ');
  const flags = [...help.slice(help.indexOf('Options:'), help.indexOf('-h, --help')).matchAll(/ --([a-z-]+) /g)];
  expect(flags.length).toBeGreaterThan(10);
  for (const [, flag] of flags) expect(help).toContain(`env: OUTRIGGER_${flag.toUpperCase().replaceAll('-', '_')}`);
});
