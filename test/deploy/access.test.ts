import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { runCli } from '../harness/index.js';
import { makeCertificates } from './certificates.js';
import { api, bindDepot, hosts, outcome, useDepot } from './depot.js';
import { probe } from './probe.js';
import { health, rawRpc } from './raw-rpc.js';
import { closing, newSocket, shortDirectory, startServer, TOKEN } from './start-server.js';

const reflection = ['v1', 'v1alpha'].map((v) => `/grpc.reflection.${v}.ServerReflection/ServerReflectionInfo`);
const hostRpcs = ['Describe', 'Attach', 'Subscribe'].map((name) => `/outrigger.v1.Host/${name}`);
const gatewayRpcs = ['NativeService/Add', 'NativeService/SubscribeTicked', 'HandleService/Release'].map(
  (name) => `/native.v1.${name}`,
);

const tcp = ['--listen', '127.0.0.1:0'];
const env = { OUTRIGGER_TOKEN: TOKEN };
const tlsFlags = ({ server }) => ['--tls-cert', server.certFile, '--tls-key', server.keyFile];

const bindings = Object.fromEntries(hosts.map((host) => [host, useDepot(host)]));

test.each(hosts)('the %s host takes a switch with no value, as a manifest would give it', async (host) => {
  const server = await startServer('serve', bindings[host], ['--listen', newSocket()]);
  expect(await probe(bindings[host], server.address, '--insecure', '--log-level', 'info')).toBe(0);
});

describe.each([
  ['serve', 'native', hostRpcs],
  ['serve', 'dotnet', hostRpcs],
  ['gateway', 'native', gatewayRpcs],
])('outrigger %s, for a %s library', (command, host, rpcs) => {
  const depot = bindings[host];
  const refusal = async (args: string[], variables = {}) => {
    const { code, stderr } = await runCli([command, depot.directory, ...args], {
      env: { ...process.env, ...variables },
    });
    expect(code).toBe(78);
    return stderr;
  };

  test('needs the token on every RPC but health, and never logs it', async () => {
    const file = join(shortDirectory(), 'token.txt');
    writeFileSync(file, `${TOKEN}\n`);
    const server = await startServer(command, depot, [...tcp, '--token-file', file, '--log-level', 'debug']);
    for (const path of [...rpcs, ...reflection]) {
      for (const token of ['', 'wrong', TOKEN.slice(0, -1), `${TOKEN}!`]) {
        const answer = await rawRpc(server.address, path, { token });
        expect({ path, token, ...answer }).toEqual({ path, token, code: 'UNAUTHENTICATED', responses: [] });
      }
    }
    expect(await rawRpc(server.address, rpcs[0], { token: TOKEN })).toMatchObject({ code: 'OK' });
    expect(await health(server.address)).toBe('SERVING');

    server.child.kill('SIGTERM');
    await server.exited;
    if (command === 'serve') expect(JSON.stringify(server.output)).toContain('its token is missing or wrong');
    expect(JSON.stringify(server.output)).not.toContain(TOKEN.slice(0, -1));
  });

  test('does not start on TCP without a token, or with settings that it cannot use', async () => {
    expect(await refusal(tcp)).toMatch(/token/);
    const empty = join(shortDirectory(), 'empty.txt');
    writeFileSync(empty, '\n');
    expect(await refusal([...tcp, '--token-file', empty])).toMatch(/empty/);
    expect(await refusal([...tcp, '--tls-cert', empty], env)).toMatch(/tls-key/);
    expect(await refusal([...tcp, '--tls-cert', empty, '--tls-key', empty], env)).toContain(empty);
  });

  test('needs TLS or --insecure on an address that it does not know to be loopback', async () => {
    // Both are loopback, in a spelling that this server does not recognise. With no library to load, it cannot start.
    const address = command === 'gateway' ? '127.1:0' : '[::ffff:127.0.0.2]:0';
    const args = ['--listen', address, '--library', join(shortDirectory(), 'missing')];
    expect(await refusal(args, env)).toMatch(/--insecure/);
    expect(await refusal(args, { ...env, OUTRIGGER_INSECURE: 'false' })).toMatch(/--insecure/);
    expect(await refusal([...args, '--insecure'], env)).not.toMatch(/--insecure/);
  });

  test('with mutual TLS, lets in only a caller that its authority vouches for', async () => {
    const certificates = makeCertificates(shortDirectory());
    const { authority, client, stranger } = certificates;
    const flags = [...tcp, ...tlsFlags(certificates), '--tls-client-ca', authority.certFile];
    const { address } = await startServer(command, depot, flags, env);
    const ask = async (tls) => (await rawRpc(address, rpcs[0], { token: TOKEN, tls })).code;
    expect(await ask({ ca: authority.cert, ...client })).toBe('OK');
    expect(await ask({ ca: authority.cert, ...stranger })).toBe('UNAVAILABLE');
    expect(await ask({ ca: authority.cert })).toBe('UNAVAILABLE');
    expect(await ask(undefined)).toBe('UNAVAILABLE');
  });
});

describe.each(hosts)('connecting to a %s host', (host) => {
  const depot = bindings[host];
  const refused = (address: string, options: object) => outcome(closing(depot.connect(address, options)));

  test('a missing or wrong token is `unauthenticated`, and the library never sees the right one', async () => {
    const { address } = await startServer('serve', depot, tcp, env);
    expect(await refused(address, {})).toMatchObject({ code: 'unauthenticated' });
    expect(await refused(address, { token: 'wrong' })).toMatchObject({ code: 'unauthenticated' });
    const client = await closing(depot.connect(address, { token: TOKEN }));
    expect(await api(client).HasVariable('PATH')).toBe(true);
    expect(await api(client).HasVariable('OUTRIGGER_TOKEN')).toBe(false);
  });

  test('a wrong certificate on either side is `unauthenticated`, and the probe gets in', async () => {
    const certificates = makeCertificates(shortDirectory());
    const { authority, client, stranger } = certificates;
    const flags = [...tcp, ...tlsFlags(certificates), '--tls-client-ca', authority.certFile];
    const { address } = await startServer('serve', depot, flags, env);
    const right = { ca: authority.cert, cert: client.cert, key: client.key };
    expect(await api(await closing(depot.connect(address, { token: TOKEN, tls: right }))).Add(1, 2)).toBe(3);
    expect(await probe(depot, address, ...flags.slice(tcp.length))).toBe(0);

    const wrong = {
      'another authority': { ...right, ca: stranger.cert },
      'another name': { ...right, serverName: 'other.localhost' },
      'an unknown client': { ...right, cert: stranger.cert, key: stranger.key },
      'no client certificate': { ca: authority.cert },
    };
    for (const [fault, tls] of Object.entries(wrong)) {
      expect(await refused(address, { token: TOKEN, tls }), fault).toMatchObject({ code: 'unauthenticated' });
    }
  });

  test('plaintext to an address that is not known to be loopback needs `insecure`', async () => {
    // 127.1 is short for 127.0.0.1, which only the system's resolver knows.
    const address = (await startServer('serve', depot, tcp, env)).address.replace('127.0.0.1', '127.1');
    expect(await refused(address, { token: TOKEN })).toMatchObject({ code: 'invalid_argument', parameter: 'tls' });
    expect(await api(await closing(depot.connect(address, { token: TOKEN, insecure: true }))).Add(1, 2)).toBe(3);
  });

  test('another version of the binding is a `contract_mismatch`', async () => {
    const { address } = await startServer('serve', depot, ['--listen', newSocket()]);
    const other = await bindDepot(host, `other-${host}`, { exclude: ['*Add'] });
    expect(await outcome(other.connect(address))).toMatchObject({ code: 'contract_mismatch' });
  });
});
