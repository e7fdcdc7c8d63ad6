import { once } from 'node:events';
import { lstatSync, rmSync } from 'node:fs';
import { BlockList, connect, isIP } from 'node:net';
import { resolve } from 'node:path';
import { OutriggerError } from '#client';

export type Address =
  | { readonly kind: 'unix'; readonly path: string }
  | { readonly kind: 'tcp'; readonly host: string; readonly port: number; readonly loopback: boolean };

const loopbacks = new BlockList();
loopbacks.addSubnet('127.0.0.0', 8);
loopbacks.addAddress('::1', 'ipv6');

/** The most that every system's `sockaddr_un` holds. Node cuts a longer path short, and says nothing. */
const MAX_PATH_BYTES = 103;

export function parseAddress(text: string): Address {
  if (/^unix:./.test(text)) {
    const path = resolve(text.slice('unix:'.length));
    if (Buffer.byteLength(path) <= MAX_PATH_BYTES) return { kind: 'unix', path };
    throw new OutriggerError(
      'invalid_argument',
      `${path} is too long for a socket: use ${MAX_PATH_BYTES} bytes at most.`,
    );
  }
  const [, host, port] = /^(\[[^\]]+\]|[^:]+):(\d+)$/.exec(text) ?? [];
  if (!host || Number(port) > 65535) {
    throw new OutriggerError('invalid_argument', `Cannot listen on "${text}": give unix:PATH or HOST:PORT.`);
  }
  const bare = host.replace(/^\[|\]$/g, '');
  const family = isIP(bare);
  const loopback = family ? loopbacks.check(bare, family === 6 ? 'ipv6' : 'ipv4') : bare === 'localhost';
  return { kind: 'tcp', host, port: Number(port), loopback };
}

export function formatAddress(address: Address): string {
  return address.kind === 'unix' ? `unix:${address.path}` : `${address.host}:${address.port}`;
}

/** Removes a socket that nothing listens on. Anything else at the path is left, and is an error. */
export async function removeStaleSocket(path: string): Promise<void> {
  const found = lstatSync(path, { throwIfNoEntry: false });
  if (!found) return;
  if (!found.isSocket()) throw new OutriggerError('unavailable', `${path} exists, and is not a socket.`);
  const probe = connect(path);
  const failure = await once(probe, 'connect').then(
    () => undefined,
    (error: NodeJS.ErrnoException) => error.code,
  );
  probe.destroy();
  if (failure !== 'ECONNREFUSED') {
    throw new OutriggerError('unavailable', `${path} is in use. Stop the server that has it, or choose another path.`);
  }
  rmSync(path, { force: true });
}
