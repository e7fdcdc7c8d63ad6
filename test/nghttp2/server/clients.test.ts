import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { loadContract } from '#client';
import { bufCurl } from '../../deploy/buf-curl.js';
import { closing, newSocket, TOKEN } from '../../deploy/start-server.js';
import { native, useBinding } from '../../fixtures/conformance/index.js';
import { root, run, scratchDirectory } from '../../harness/index.js';
import { NAME, program, serveHost, startHost } from './serve-host.js';

const binding = useBinding(native);

/** What the fixture's `MakeBytes` gives. */
const counting = (length: number) => Uint8Array.from({ length }, (_, index) => index % 251);

test('grpc-js moves values that are larger than any window, from several clients at once', async () => {
  const { address } = await serveHost(binding);
  const size = 20_000_000;
  const expected = Buffer.from(counting(size));
  const roundTrip = async () => {
    const client = await closing(binding.connect(address, { token: TOKEN }));
    expect(expected.equals(await client.MakeBytes(size))).toBe(true);
    expect(await client.SumBytes(Buffer.alloc(size, 3))).toBe(3 * size);
  };
  await Promise.all([roundTrip(), roundTrip(), roundTrip()]);
  await expect(binding.connect(address, { token: 'wrong' })).rejects.toMatchObject({ code: 'unauthenticated' });
});

test('buf curl learns the protocol by reflection, and uses it', async () => {
  const { address } = await serveHost(binding);
  const curl = (path: string, ...flags: string[]) =>
    bufCurl(address, path, '-H', `authorization: Bearer ${TOKEN}`, '--reflect-header', '*', ...flags);
  expect((await curl('', '--list-methods')).stdout.trim().split('\n')).toEqual([
    'grpc.health.v1.Health/Check',
    'grpc.health.v1.Health/Watch',
    'grpc.reflection.v1.ServerReflection/ServerReflectionInfo',
    'outrigger.v1.Host/Attach',
    'outrigger.v1.Host/Describe',
    'outrigger.v1.Host/Subscribe',
  ]);
  const described = await curl('outrigger.v1.Host/Describe');
  expect(described.stderr).toBe('');
  expect(JSON.parse(described.stdout)).toMatchObject({ host: 'native', protocolVersion: 1, contract: { name: NAME } });

  const hello = { messages: [{ hello: { protocolVersion: 1, digest: 'other' } }] };
  const refused = await curl('outrigger.v1.Host/Attach', '-d', JSON.stringify(hello));
  expect(JSON.parse(refused.stderr)).toEqual({ code: 'failed_precondition', message: expect.stringContaining(NAME) });
});

test("Python's grpcio makes calls, answers a callback and reads a subscription", async () => {
  const folder = scratchDirectory();
  const schemas = readdirSync(join(root, 'proto/outrigger/v1'))
    .filter((name) => name.endsWith('.proto'))
    .map((name) => `outrigger/v1/${name}`);
  expect(await run('protoc', ['-I', 'proto', '--python_out', folder, ...schemas])).toMatchObject({ code: 0 });
  const { address } = await serveHost(binding);
  // Debian's packages are for its own Python, which may not be the first on the path.
  const script = [join(import.meta.dirname, 'fixtures/client.py'), address, TOKEN];
  const { stdout, stderr } = await run('/usr/bin/python3', script, { env: { PYTHONPATH: folder } });
  expect(stdout, stderr).not.toBe('');
  expect(JSON.parse(stdout)).toEqual({
    digest: loadContract(binding.directory).digest,
    sum: 42,
    sumOfBytes: 3 * 6_000_000,
    madeBytes: true,
    answered: 100,
    items: [0, 1, 2, 3, 4],
    ending: 'OK',
    wrongToken: ['UNAUTHENTICATED', 'The token is missing or wrong.'],
    wrongDigest: ['FAILED_PRECONDITION', expect.stringContaining(NAME)],
  });
});

test('the probe says whether the host is serving', async () => {
  const { address } = await serveHost(binding, '--stuck-ms', '100');
  const probe = () => run(program, ['probe', '--listen', address]);
  expect(await probe()).toMatchObject({ code: 0, stderr: '' });
  const client = await closing(binding.connect(address, { token: TOKEN }));
  const stuck = client.WaitForInterrupt();
  await expect.poll(probe, { timeout: 30_000 }).toMatchObject({ code: 1, stderr: 'The host is not serving.\n' });
  await Promise.all([client.Interrupt(), stuck]);
});

describe('the host does not start', () => {
  async function refusal(...flags: string[]) {
    const host = startHost(binding, flags);
    expect(await host.exited).toBe(78);
    return host.output.stderr;
  }

  test('with settings that only `outrigger serve` can honour', async () => {
    expect(await refusal('--listen', newSocket())).toMatch(/no Unix sockets.*outrigger serve/);
    for (const flag of ['--tls-cert', '--tls-key', '--tls-client-ca']) {
      expect(await refusal('--listen', '127.0.0.1:0', flag, 'file.pem')).toMatch(/no TLS.*outrigger serve/);
    }
    // This is loopback too, in a spelling that the host does not recognise.
    expect(await refusal('--listen', '[::ffff:127.0.0.2]:0', '--insecure')).toMatch(/loopback only.*outrigger serve/);
  });

  test('on a port that is in use', async () => {
    const { address } = await serveHost(binding);
    expect(await refusal('--listen', address)).toMatch(/in use.*another port/);
  });
});
