import { BlockList, isIP } from 'node:net';
import type { TlsOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';

/** Where a host listens, and what the client needs to be accepted there. */
export interface Endpoint {
  /** `unix:PATH` or `HOST:PORT`. */
  readonly address: string;
  readonly token?: string;
  readonly tls?: TlsOptions;
  readonly keepaliveMs?: number;
  /** Where to offer the host shared memory. It is unset if the session is to stay on gRPC. */
  readonly sharing?: SharingPlace;
}

/** Where a host looks for the files of shared memory. */
export interface SharingPlace {
  readonly folder: string;
  /** A served host's socket, whose owner the files are made for. A launched host has none. */
  readonly socket?: string;
}

/** Whether traffic to this address stays on this machine. Throws if the address is malformed. */
export function isLocalAddress(address: string): boolean {
  if (/^unix:./.test(address)) return true;
  const [, bracketed, bare, port] = /^(?:\[(.+)\]|([^:/\s]+)):(\d{1,5})$/.exec(address) ?? [];
  const host = bracketed ?? bare;
  if (host === undefined || Number(port) > 65535) {
    throw new OutriggerError('invalid_argument', `"${address}" is not an address. Use unix:PATH or HOST:PORT.`, {
      parameter: 'address',
      expected: 'unix:PATH or HOST:PORT',
    });
  }
  const loopback = new BlockList();
  loopback.addSubnet('127.0.0.0', 8);
  loopback.addAddress('::1', 'ipv6');
  const family = isIP(host);
  return family === 0 ? host === 'localhost' : loopback.check(host, family === 6 ? 'ipv6' : 'ipv4');
}
