// Clients with no gRPC library, which can do what such a library never would.
import { once } from 'node:events';
import { type ClientHttp2Session, connect } from 'node:http2';
import { createConnection } from 'node:net';
import type { Writable } from 'node:stream';
import { onTestFinished } from 'vitest';

/** An HTTP/2 connection that ends with the running test. */
export function openConnection(address: string) {
  const connection = connect(`http://${address}`, { maxSessionMemory: 1000 });
  connection.on('error', () => {});
  onTestFinished(() => connection.destroy());
  return connection;
}

/** A TCP connection that ends with the running test. */
export async function openSocket(address: string) {
  const [host, port] = address.split(':');
  const socket = createConnection(Number(port), host);
  socket.on('error', () => {});
  onTestFinished(() => void socket.destroy());
  await once(socket, 'connect');
  return socket;
}

/** A gRPC message behind its prefix, which may claim another length. */
export function framed(message: Uint8Array = new Uint8Array(), length = message.length) {
  const prefix = Buffer.alloc(5);
  prefix.writeUInt32BE(length, 1);
  return Buffer.concat([prefix, message]);
}

/** Starts an RPC. `messages` fills with its responses, and `ended` gives all of its headers and trailers. */
export function openRpc(connection: ClientHttp2Session, path: string, token = '', headers = {}) {
  const stream = connection.request({
    ':method': 'POST',
    ':path': path,
    'content-type': 'application/grpc',
    ...(token && { authorization: `Bearer ${token}` }),
    ...headers,
  });
  const received = {};
  const messages: Buffer[] = [];
  let partial = Buffer.alloc(0);
  stream.on('response', (fields) => Object.assign(received, fields));
  stream.on('trailers', (fields) => Object.assign(received, fields));
  stream.on('error', () => {});
  stream.on('data', (data) => {
    partial = Buffer.concat([partial, data]);
    while (partial.length >= 5 && partial.length >= 5 + partial.readUInt32BE(1)) {
      const end = 5 + partial.readUInt32BE(1);
      messages.push(partial.subarray(5, end));
      partial = partial.subarray(end);
    }
  });
  const ended = new Promise((resolve) => stream.on('close', () => resolve({ ...received, reset: stream.rstCode })));
  return { stream, messages, ended };
}

/** Writes a chunk again and again, until the other side takes none for a second or `most` are written. Gives the count. */
export async function writeUntilStalled(writable: Writable, chunk: Buffer, most: number) {
  for (let count = 1; count <= most; count++) {
    const taken = await new Promise((resolve) => {
      const timer = setTimeout(resolve, 1000, false);
      writable.write(chunk, () => {
        clearTimeout(timer);
        resolve(true);
      });
    });
    if (!taken) return count;
  }
  return most;
}
