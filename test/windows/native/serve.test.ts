import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, onTestFinished, test } from 'vitest';
import { makeCertificates } from '../../deploy/certificates.js';
import { outcome, take, upTo } from '../../deploy/depot.js';
import { health, rawRpc } from '../../deploy/raw-rpc.js';
import {
  cli,
  closing,
  newSocket,
  shortDirectory,
  startForTest,
  startServer,
  TOKEN,
} from '../../deploy/start-server.js';
import { bindOnce, native, useBinding, windowsHosts } from '../../fixtures/conformance/index.js';
import { runCli, until } from '../../harness/index.js';

const DESCRIBE = '/outrigger.v1.Host/Describe';
const REFLECTION = '/grpc.reflection.v1.ServerReflection/ServerReflectionInfo';
const tcp = ['--listen', '127.0.0.1:0'];
const withToken = { OUTRIGGER_TOKEN: TOKEN };

/** Node for Windows has no socket files, and cannot send a signal that a program may handle. */
const isWindows = process.platform === 'win32';

const [x86, x64] = windowsHosts.map(useBinding);
const serve = (binding, args: string[], env = {}) => startServer('serve', binding, [...binding.flags, ...args], env);

test.each([
  ['win-x86', x86],
  ['win-x64', x64],
])('a %s DLL is served with mutual TLS and a token, to those who have both', async (_, binding) => {
  const { authority, server, client, stranger } = makeCertificates(shortDirectory());
  // The variables must configure `serve`, and not the host behind it.
  const env = { ...withToken, OUTRIGGER_TLS_CERT: server.certFile, OUTRIGGER_TLS_KEY: server.keyFile };
  const { address, output } = await serve(binding, [...tcp, '--tls-client-ca', authority.certFile], env);
  expect(output.stdout).toBe(`listening on ${address}\n`);

  const tls = { ca: authority.cert, cert: client.cert, key: client.key };
  const api = await closing(binding.connect(address, { token: TOKEN, tls }));
  expect(await api.CallWith(20, (n) => api.Add(n, 1))).toBe(21);
  expect(await api.SumBytes(Buffer.alloc(30_000_001, 2))).toBe(60_000_002);
  const ticks = take(await api.Ticked.subscribe(), 50_000);
  await api.Raise(50_000);
  expect(await ticks).toEqual(upTo(50_000));

  const wrong = {
    'another token': { token: 'wrong', tls },
    'another authority': { tls: { ...tls, ca: stranger.cert } },
    'an unknown client': { tls: { ...tls, cert: stranger.cert, key: stranger.key } },
    'no client certificate': { tls: { ca: authority.cert } },
  };
  for (const [fault, options] of Object.entries(wrong)) {
    const refused = await outcome(closing(binding.connect(address, { token: TOKEN, ...options })));
    expect(refused, fault).toMatchObject({ code: 'unauthenticated' });
  }
  expect(await rawRpc(address, DESCRIBE, { token: TOKEN })).toMatchObject({ code: 'UNAVAILABLE' });
  // The token alone does not open the host's own port.
  const [, hidden] = /to the host on (\S+)\./.exec(output.stderr);
  expect(await rawRpc(hidden, DESCRIBE, { token: TOKEN })).toMatchObject({ code: 'UNAUTHENTICATED' });
});

test('every RPC but health needs the token, which is never logged', async () => {
  const file = join(shortDirectory(), 'token.txt');
  writeFileSync(file, `${TOKEN}\r\n`);
  const greeting = 'Vendor SDK\nwith no line feed';
  const flags = ['--listen', 'localhost:0', '--token-file', file, '--log-level', 'debug'];
  const env = { CONFORMANCE_GREETING: greeting };
  const server = await startServerAfterNoise(flags, env);
  expect(server.address).toMatch(/^localhost:[1-9]\d*$/);
  expect(server.output.stdout.replaceAll('\r', '')).toBe(`${greeting}listening on ${server.address}\n`);

  for (const path of [DESCRIBE, '/outrigger.v1.Host/Attach', '/outrigger.v1.Host/Subscribe', REFLECTION]) {
    for (const token of ['', 'wrong', TOKEN.slice(0, -1), `${TOKEN}!`]) {
      expect(await rawRpc(server.address, path, { token }), path).toEqual({ code: 'UNAUTHENTICATED', responses: [] });
    }
  }
  expect(await rawRpc(server.address, DESCRIBE, { token: TOKEN })).toMatchObject({ code: 'OK' });
  expect(await rawRpc(server.address, '/no.Such/Rpc', { token: TOKEN })).toMatchObject({ code: 'UNIMPLEMENTED' });
  expect(await health(server.address)).toBe('SERVING');
  expect(server.output.stderr).toContain('its token is missing or wrong');
  expect(JSON.stringify(server.output)).not.toContain(TOKEN.slice(0, -1));
  for (const line of server.output.stderr.trim().split('\n')) {
    expect(Object.keys(JSON.parse(line))).toEqual(['time', 'level', 'message']);
  }
});

/** Serves a library whose own output comes before the `listening on` line, and on the same line. */
async function startServerAfterNoise(flags: string[], env: object) {
  const server = startForTest([...cli, 'serve', x86.directory, ...x86.flags, ...flags], { env });
  const [, address] = await until(() => /listening on (.+)\n/.exec(server.output.stdout), 90_000);
  return { ...server, address };
}

test('a socket needs no token, and each client has its own objects, which go when it does', async () => {
  const { address } = await serve(x86, ['--listen', newSocket(), '--max-clients', '2']);
  const [staying, leaving] = await Promise.all(
    [{}, { token: 'unused' }].map((it) => closing(x86.connect(address, it))),
  );
  expect(await outcome(x86.connect(address))).toMatchObject({ code: 'limit', option: 'maxClients' });
  const counters = await Promise.all([staying.CounterNew(1), leaving.CounterNew(2)]);
  const streams = await Promise.all(upTo(300).map(() => staying.Ticked.subscribe()));
  await staying.Raise(1);
  expect(await Promise.all(streams.map((stream) => take(stream, 1)))).toEqual(streams.map(() => [0]));
  await leaving.$close();
  expect([await staying.Destroyed(), await staying.CounterAdd(counters[0], 0)]).toEqual([1, 1]);

  const source = `
    const client = await (await import(process.argv[1])).connect(process.argv[2]);
    globalThis.held = await client.CounterNew(3);
    await client.CallWithTen(() => new Promise(() => console.log('holding')));`;
  const module = pathToFileURL(join(x86.directory, 'index.js')).href;
  const program = startForTest([process.execPath, '--input-type=module', '-e', source, module, address]);
  await until(() => program.output.stdout);
  await program.stop();
  await until(async () => (await staying.Destroyed()) === 2);
});

test('a crash is named, fails the calls in progress, and ends the command', async () => {
  const server = await serve(x86, ['--listen', newSocket()]);
  const client = await closing(x86.connect(server.address));
  expect(await outcome(client.WriteToNowhere())).toMatchObject({ code: 'unavailable' });
  expect(await server.exited).toBe(isWindows ? 0xc0000005 : 134);
  expect(server.output.stderr).toContain('The host was ended by 0xC0000005 (an access violation).');
});

test('the host ends when `outrigger serve` is killed', async () => {
  const server = await serve(x86, ['--listen', newSocket()]);
  const [, hidden] = await until(() => /to the host on (\S+)\./.exec(server.output.stderr));
  expect(await health(hidden)).toBe('SERVING');
  server.child.kill('SIGKILL');
  await until(async () => (await health(hidden)) === 'UNAVAILABLE');
});

describe.skipIf(isWindows)('on SIGTERM', () => {
  test('new work is refused, what was taken finishes, and the socket is removed', async () => {
    const server = await serve(x64, ['--listen', newSocket(), '--drain-ms', '100000']);
    const [client, other] = await Promise.all(upTo(2).map(() => closing(x64.connect(server.address))));
    let answer: (n: number) => void;
    const held = client.CallWithTen(
      () =>
        new Promise((resolve) => {
          answer = resolve;
        }),
    );
    const last = client.MakeBytes(3_000_000);
    await until(() => answer);
    // The answer to this call shows that the host has taken those before it.
    await client.IsWaiting();

    server.child.kill('SIGTERM');
    await until(async () => (await health(server.address)) === 'NOT_SERVING');
    expect(await outcome(other.Add(1, 2))).toMatchObject({ code: 'unavailable' });
    answer(7);
    expect([await held, (await last).length]).toEqual([7, 3_000_000]);
    expect(await server.exited).toBe(0);
    expect(existsSync(server.address.slice('unix:'.length))).toBe(false);
  });

  test('draining stops at the deadline, and a socket that a killed server left is replaced', async () => {
    const killed = await serve(x86, ['--listen', newSocket()]);
    await killed.stop();
    const server = await serve(x86, ['--listen', killed.address, '--drain-ms', '200']);
    const client = await closing(x86.connect(server.address));
    const held = outcome(client.WaitForInterrupt());
    await until(() => client.IsWaiting());
    server.child.kill('SIGTERM');
    expect(await server.exited).toBe(0);
    expect(await held).toMatchObject({ code: 'unavailable' });
  });
});

/** Takes a loopback port or a socket for the running test. */
async function occupy(place: object) {
  const server = createServer((socket) => socket.destroy());
  onTestFinished(() => void server.close());
  await once(server.listen(place), 'listening');
  return server.address();
}

test('settings that cannot be used are refused as the host for Linux refuses them', async () => {
  const folder = shortDirectory();
  const { server, stranger } = makeCertificates(folder);
  const [empty, absent, busy] = ['empty.txt', 'absent', 'busy.sock'].map((name) => join(folder, name));
  writeFileSync(empty, '\n');
  const { port } = await occupy({ host: '127.0.0.1', port: 0 });
  const certified = [...tcp, '--tls-cert', server.certFile];
  const cases = [
    [tcp, /needs a token/, {}],
    [[...tcp, '--token-file', empty], /is empty/],
    [[...tcp, '--token-file', absent], /cannot read --token-file/],
    // This is loopback, in a spelling that neither recognises.
    [['--listen', '[::ffff:127.0.0.2]:0'], /needs TLS.*--insecure/],
    [['--listen', '127.0.0.1'], /unix:PATH or HOST:PORT/],
    [['--listen', `127.0.0.1:${port}`], /is in use/],
    [certified, /needs both/],
    [[...tcp, '--tls-cert', empty, '--tls-key', empty], /holds no PEM certificate/],
    [[...certified, '--tls-key', empty], /holds no unencrypted PEM key/],
    [[...certified, '--tls-key', stranger.keyFile], /is not the key/],
    [[...tcp, '--max-depth', '31'], /from 1 to 30/],
  ];
  if (!isWindows) {
    await occupy({ path: busy });
    cases.push(
      [['--listen', `unix:${busy}`], /in use by another process/],
      [['--listen', `unix:${empty}`], /is not a socket/],
      [['--listen', `unix:${absent}/host.sock`], /folder does not exist/],
      [['--listen', `unix:${folder}/${'x'.repeat(108)}`], /at most 107 bytes/],
    );
  }
  const linux = isWindows ? undefined : await bindOnce(native);
  for (const [args, cause, variables = withToken] of cases) {
    const options = { env: { ...process.env, ...variables }, timeout: 60_000 };
    const { code, stdout, stderr } = await runCli(
      ['serve', x86.directory, ...x86.flags, ...args, '--log-level', 'off'],
      options,
    );
    expect({ code, stdout, stderr }).toEqual({ code: 78, stdout: '', stderr: expect.stringMatching(cause) });
    if (linux)
      expect(await runCli(['serve', linux.directory, ...args, '--log-level', 'off'], options)).toMatchObject({
        code,
        stderr,
      });
  }
});

test('a library that cannot be loaded is named, and nothing listens', async () => {
  const args = ['--listen', newSocket(), '--library', join(shortDirectory(), 'absent.dll')];
  const { code, stdout, stderr } = await runCli(['serve', x86.directory, ...x86.flags, ...args]);
  expect({ code, stdout, stderr }).toEqual({ code: 78, stdout: '', stderr: expect.stringContaining('absent.dll') });
});
