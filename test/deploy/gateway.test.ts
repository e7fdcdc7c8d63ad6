import { once } from 'node:events';
import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { run, runCli, until } from '../harness/index.js';
import { bufCurl } from './buf-curl.js';
import { hosts, newGate, upTo, useDepot } from './depot.js';
import { health } from './raw-rpc.js';
import { startServer, TOKEN } from './start-server.js';
import { failureOf, startGateway, writeProto } from './typed-client.js';

describe.each(hosts)('the gateway to a %s library', (host) => {
  const depot = useDepot(host);
  const service = { native: 'NativeService', dotnet: 'DepotService' }[host];
  const hold = ({ paths: [entered, gate] }) => [`${service}/Hold`, { entered, gate }];

  test('has a .proto that lists what it cannot express, and --check notices an edit', async () => {
    const { file, folder, skipped } = await writeProto(depot);
    expect(skipped).toContainEqual({
      name: expect.stringMatching(/Apply$/),
      reason: expect.stringMatching(/must answer/),
    });
    const check = () => runCli(['proto', depot.directory, '--out', folder, '--check']);
    expect(await check()).toMatchObject({ code: 0 });
    appendFileSync(file, 'message Extra {}\n');
    expect(await check()).toMatchObject({ code: 1, stderr: expect.stringMatching(/stale/) });
  });

  test('answers buf curl, which learns the API by reflection', async () => {
    const { address } = await startGateway(depot);
    const curl = async (path: string, request: object) => {
      const { stdout, stderr } = await bufCurl(address, path, '-d', JSON.stringify(request));
      expect(stderr).toBe('');
      return JSON.parse(`[${stdout.replaceAll('}\n{', '},{')}]`);
    };
    expect(await curl('grpc.health.v1.Health/Check', {})).toEqual([{ status: 'SERVING' }]);
    expect(await curl(`${host}.v1.${service}/Add`, { a: 40, b: 2 })).toEqual([{ result: 42 }]);
    const items = await curl(`${host}.v1.${service}/Count`, { count: 3, endOnReturn: true });
    expect(items.pop()).toEqual({ returned: {} });
    expect(items.map(({ each }) => Object.values(each)[0] ?? 0)).toEqual([0, 1, 2]);
  });

  test('serves a Python client calls, handles and an event stream', async () => {
    const { file, folder } = await writeProto(depot);
    expect(await run('protoc', ['-I', folder, '--python_out', folder, file])).toMatchObject({ code: 0 });
    const flags = ['--listen', '127.0.0.1:0', '--proto', folder];
    const { address } = await startServer('gateway', depot, flags, { OUTRIGGER_TOKEN: TOKEN });
    // Debian's packages are for its own Python, which may not be the first on the path.
    const script = [join(import.meta.dirname, 'fixtures/client.py'), address, TOKEN, `${host}.v1.${host}_pb2`, service];
    const { stdout, stderr } = await run('/usr/bin/python3', script, { env: { PYTHONPATH: folder } });
    expect(stdout, stderr).not.toBe('');
    expect(JSON.parse(stdout)).toEqual({
      numbers: upTo(1000),
      weight: 7,
      released: ['NOT_FOUND', 'disposed'],
      live: 0,
    });
  });

  test('lets go of a handle that goes unused', async () => {
    const { call } = await startGateway(depot, '--lease-ms', '200');
    const { result: crate } = await call(`${service}/Pack`, { weight: 7 });
    await until(async () => !(await call(`${service}/Live`)).result);
    expect(await call(`${service}/Weigh`, { crate })).toMatchObject({
      failed: 'NOT_FOUND',
      details: expect.stringContaining('--lease-ms'),
    });
  });

  test('survives a crash and a call that never returns, which end its leases', async () => {
    const { call, address } = await startGateway(depot, '--kill-after-ms', '100');
    const { result: crate } = await call(`${service}/Pack`, { weight: 7 });
    expect(await call(`${service}/Crash`)).toMatchObject({ failed: 'INTERNAL', 'outrigger-code': 'crashed' });
    expect(await call(`${service}/Weigh`, { crate })).toMatchObject({ failed: 'NOT_FOUND' });
    expect(await call(`${service}/Add`, { a: 1, b: 2 })).toEqual({ result: 3 });

    expect(await call(...hold(newGate()), { deadline: Date.now() + 500 })).toMatchObject({
      failed: 'DEADLINE_EXCEEDED',
    });
    await until(async () => (await call(`${service}/Add`, { a: 1, b: 2 })).result === 3);
    expect(await health(address)).toBe('SERVING');
  });

  test('on SIGTERM ends its streams with the reason, and finishes the calls that it took', async () => {
    const { call, stream, child, exited } = await startGateway(depot, '--drain-ms', '100000');
    const ticks = stream(`${service}/SubscribeTicked`);
    await once(ticks, 'metadata');
    const ended = ticks.toArray().catch(failureOf);
    const gate = newGate();
    const held = call(...hold(gate));
    await gate.entered();

    child.kill('SIGTERM');
    await until(async () => (await call('HandleService/Renew')).failed === 'UNAVAILABLE');
    gate.open();
    expect(await held).toEqual({ result: 1 });
    expect(await ended).toMatchObject({ failed: 'UNAVAILABLE', details: 'The gateway is shutting down.' });
    expect(await exited).toBe(0);
  });
});
