// A synchronous client needs shared memory, so opening one shows whether a served host shares it.
import { readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { api, bindDepot, hosts, outcome } from './depot.js';
import { closing, newSocket, startServer } from './start-server.js';

describe.each(hosts)('a %s host on a Unix socket', (host) => {
  async function serve(...args: string[]) {
    const depot = await bindDepot(host, `${host}-sync`, { sync: true });
    const sync = await import(pathToFileURL(join(depot.directory, 'sync.js')).href);
    const { address } = await startServer('serve', depot, ['--listen', newSocket(), ...args]);
    return { depot, sync, address };
  }

  test("shares memory, and leaves no file in the socket's folder", async () => {
    const { sync, address } = await serve();
    expect(api(await closing(sync.connect(address))).Add(1, 2)).toBe(3);
    expect(readdirSync(dirname(address.slice('unix:'.length)))).toEqual(['host.sock']);
  });

  test('with --shared-memory off, serves only over gRPC', async () => {
    const { depot, sync, address } = await serve('--shared-memory', 'off');
    expect(await outcome(closing(sync.connect(address)))).toMatchObject({
      message: expect.stringMatching(/share.*memory/i),
    });
    expect(await api(await closing(depot.connect(address))).Add(1, 2)).toBe(3);
  });
});
