import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { constants } from 'node:http2';
import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import { status } from '@grpc/grpc-js';
import { describe, expect, test } from 'vitest';
import { health } from '../../deploy/raw-rpc.js';
import { closing, TOKEN } from '../../deploy/start-server.js';
import { native, useBinding } from '../../fixtures/conformance/index.js';
import { until } from '../../harness/index.js';
import { framed, openConnection, openRpc, openSocket, writeUntilStalled } from './http2-client.js';
import { serveHost } from './serve-host.js';

const ATTACH = '/outrigger.v1.Host/Attach';
const CHECK = '/grpc.health.v1.Health/Check';
const WATCH = '/grpc.health.v1.Health/Watch';
const REFLECT = '/grpc.reflection.v1.ServerReflection/ServerReflectionInfo';

/** The encoded `HealthCheckResponse`s. */
const SERVING = Buffer.from([8, 1]);
const NOT_SERVING = Buffer.from([8, 2]);

const binding = useBinding(native);

const endedWith = (code: status, details: RegExp) => ({
  'grpc-status': String(code),
  'grpc-message': expect.stringMatching(details),
});

function watch(connection, token = '') {
  const rpc = openRpc(connection, WATCH, token);
  rpc.stream.end(framed());
  return rpc;
}

/** Sends these bytes as all of an RPC's requests, and gives its headers and trailers. */
function send(connection, path: string, bytes: Buffer, token = TOKEN, headers = {}) {
  const { stream, ended } = openRpc(connection, path, token, headers);
  stream.end(bytes);
  return ended;
}

describe('a client with the token', () => {
  test('may open thousands of streams, and cancel them all at once', async () => {
    const connection = openConnection((await serveHost(binding)).address);
    const watches = Array.from({ length: 3000 }, () => watch(connection, TOKEN));
    await until(() => watches.every(({ messages }) => messages.length === 1));
    for (const { stream } of watches) stream.close(constants.NGHTTP2_CANCEL);
    await Promise.all(watches.map(({ ended }) => ended));
    expect(await send(connection, CHECK, framed())).toMatchObject({ 'grpc-status': '0' });
  });

  test('is held back on a stream that it does not read, and only there, and loses nothing', async () => {
    const connection = openConnection((await serveHost(binding)).address);
    const { stream, messages, ended } = openRpc(connection, REFLECT, TOKEN);
    stream.pause();
    // The response repeats the request's `host` twice, so 256 requests fill the 32 MiB that the host queues.
    const request = new BinaryWriter().tag(1, WireType.LengthDelimited).string('x'.repeat(65_536)).finish();
    const sent = await writeUntilStalled(stream, framed(request), 1000);
    expect(sent).toBeLessThan(400);
    expect(await send(connection, CHECK, framed())).toMatchObject({ 'grpc-status': '0' });

    stream.resume().end();
    expect(await ended).toMatchObject({ 'grpc-status': '0' });
    expect(messages.length).toBe(sent);
  });

  test('gets no memory for a length that it only claims', async () => {
    const { address, pid } = await serveHost(binding);
    const addressSpace = () => Number(/VmSize:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024;
    const connection = openConnection(address);
    const before = addressSpace();
    const liars = Array.from({ length: 8 }, () => openRpc(connection, ATTACH, TOKEN));
    await Promise.all(
      liars.map(({ stream }) => new Promise((done) => stream.write(framed(Buffer.of(1), 2 ** 30), done))),
    );
    expect(await send(connection, ATTACH, framed(undefined, 2 ** 32 - 1))).toMatchObject(
      endedWith(status.RESOURCE_EXHAUSTED, /4294967295 bytes/),
    );
    expect(addressSpace() - before).toBeLessThan(2 ** 29);

    liars[0].stream.end();
    expect(await liars[0].ended).toMatchObject(endedWith(status.INVALID_ARGUMENT, /middle of a message/));
  });

  test('is told when it does not speak plain gRPC', async () => {
    const { address } = await serveHost(binding);
    const connection = openConnection(address);
    const compressed = Buffer.of(1, 0, 0, 0, 0);
    expect(await send(connection, ATTACH, compressed)).toMatchObject(endedWith(status.UNIMPLEMENTED, /compress/));
    expect(await send(connection, '/no.Such/Rpc', framed())).toMatchObject(endedWith(status.UNIMPLEMENTED, /no such/));
    expect(await send(connection, CHECK, framed(), TOKEN, { 'content-type': 'text/plain' })).toMatchObject({
      ':status': 415,
    });
    expect(await send(connection, CHECK, framed(), TOKEN, { ':method': 'PUT' })).toMatchObject({ ':status': 405 });

    const socket = await openSocket(address);
    socket.resume().write('GET / HTTP/1.1\r\nHost: localhost\r\n\r\n');
    await once(socket, 'close');
  });
});

describe('a client with no token', () => {
  test('sees each change of health', async () => {
    const { address } = await serveHost(binding, '--stuck-ms', '500');
    const client = await closing(binding.connect(address, { token: TOKEN }));
    const { messages } = watch(openConnection(address));
    await until(() => messages.length === 1);
    const stuck = client.WaitForInterrupt();
    await until(() => messages.length === 2);
    await Promise.all([client.Interrupt(), stuck]);
    await until(() => messages.length === 3);
    expect(messages).toEqual([SERVING, NOT_SERVING, SERVING]);
  });

  test('may ping at any rate, but is not read from while it leaves the answers unread', async () => {
    const { address } = await serveHost(binding);
    const socket = await openSocket(address);
    const frame = (type: number, flags: number, payload = '') =>
      Buffer.concat([Buffer.of(0, 0, payload.length, type, flags, 0, 0, 0, 0), Buffer.from(payload)]);
    const [settings, ping, answer] = [frame(4, 0), frame(6, 0, 'ping0123'), frame(6, 1, 'ping0123')];
    socket.write(Buffer.concat([Buffer.from('PRI * HTTP/2.0\r\n\r\nSM\r\n\r\n'), settings]));
    // The system's buffers hold some megabytes, but far fewer than 170.
    const chunks = await writeUntilStalled(socket, Buffer.concat(Array(10_000).fill(ping)), 1000);
    expect(chunks).toBeLessThan(1000);
    expect(await health(address)).toBe('SERVING');

    let [answers, tail] = [0, Buffer.alloc(0)];
    socket.on('data', (data) => {
      const bytes = Buffer.concat([tail, data]);
      for (let at = bytes.indexOf(answer); at >= 0; at = bytes.indexOf(answer, at + answer.length)) answers++;
      tail = bytes.subarray(1 - answer.length);
    });
    await until(() => answers === chunks * 10_000, 90_000);
  });

  test('is refused other RPCs, large messages and many streams', async () => {
    const connection = openConnection((await serveHost(binding)).address);
    // The host ends this stream, though the client does not.
    expect(await openRpc(connection, ATTACH, 'wrong').ended).toMatchObject(endedWith(status.UNAUTHENTICATED, /token/));
    expect(await send(connection, CHECK, framed(undefined, 1025), '')).toMatchObject(
      endedWith(status.RESOURCE_EXHAUSTED, /at most 1024/),
    );
    const watches = Array.from({ length: 16 }, () => watch(connection));
    await until(() => watches.every(({ messages }) => messages.length === 1));
    expect(await watch(connection).ended).toEqual({ reset: constants.NGHTTP2_REFUSED_STREAM });
  });

  test('cannot keep others out with idle connections', async () => {
    const { address } = await serveHost(binding);
    const first = await closing(binding.connect(address, { token: TOKEN }));
    const idle = [];
    for (let count = 0; count < 300; count++) idle.push((await openSocket(address)).resume());
    await until(() => idle.filter(({ closed }) => closed).length === 300 - 256);
    const last = await closing(binding.connect(address, { token: TOKEN }));
    expect([await first.Add(1, 2), await last.Add(3, 4)]).toEqual([3, 7]);
  });
});
