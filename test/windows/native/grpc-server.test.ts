// What differs between the Windows hosts' gRPC server and its Linux build: Winsock, and protobuf-lite.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { locateHost } from '#client';
import { Contract } from '../../../libs/client-ts/dist/generated/outrigger/v1/contract.js';
import { bufCurl } from '../../deploy/buf-curl.js';
import { startForTest, TOKEN } from '../../deploy/start-server.js';
import { scratchDirectory } from '../../harness/index.js';
import { onWindows, windowsPath } from '../../harness/windows.js';

test.each([
  ['ia32', 4],
  ['x64', 8],
])('the %s host offers reflection and a probe, and keeps its port to itself', async (architecture, pointerSize) => {
  const target = { system: 'win32', pointerSize, longSize: 4, wcharSize: 2 };
  const library = { $case: 'native', value: { architecture, target } };
  const contract = Contract.fromPartial({ formatVersion: 2, name: 'empty', library });
  const file = join(scratchDirectory(), 'contract.bin');
  writeFileSync(file, Contract.encode(contract).finish());
  const { argv, env } = await locateHost(contract, onWindows);
  const start = (...args: string[]) => startForTest([...argv, ...args], { env: { ...env, OUTRIGGER_TOKEN: TOKEN } });
  const serve = (address: string) => start('--supervised', '--contract', windowsPath(file), '--listen', address);

  const host = serve('127.0.0.1:0');
  const address = await host.listening();
  const headers = ['-H', `authorization: Bearer ${TOKEN}`, '--reflect-header', '*'];
  const described = await bufCurl(address, 'outrigger.v1.Host/Describe', ...headers);
  expect(described.stderr).toBe('');
  expect(JSON.parse(described.stdout)).toMatchObject({ host: 'native', contract: { name: 'empty' } });
  expect(await start('probe', '--listen', address).exited).toBe(0);

  for (const [refused, cause] of [
    [address, /in use.*another port/],
    ['unix:host.sock', /no Unix sockets.*outrigger serve/],
  ]) {
    const second = serve(refused);
    expect(await second.exited).toBe(78);
    expect(second.output.stderr).toMatch(cause);
  }
  host.child.stdin.end();
  expect(await host.exited).toBe(0);
});
