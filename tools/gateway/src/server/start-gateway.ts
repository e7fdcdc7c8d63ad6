import { setMaxListeners } from 'node:events';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { Server } from '@grpc/grpc-js';
import type { LaunchOptions } from 'outrigger';
import { type Binding, defineBinding } from 'outrigger/runtime';
import { OutriggerError } from '#client';
import type { Remote, Schema } from '../schema/schema.js';
import { type AccessOptions, accessFor } from './access.js';
import { addServices } from './add-services.js';
import { formatAddress, parseAddress, removeStaleSocket } from './address.js';
import { Leases } from './leases.js';

export interface GatewayOptions extends AccessOptions {
  /** The binding's folder. */
  readonly directory: string;
  readonly schema: Schema;
  /** `unix:PATH` or `HOST:PORT`. */
  readonly listen: string;
  /** How long a handle may go unused. */
  readonly leaseMs: number;
  /** How long calls in progress have to finish, once the gateway is told to close. */
  readonly drainMs: number;
  readonly maxMessageBytes: number;
  readonly launch: LaunchOptions;
  readonly log: (level: 'debug' | 'info' | 'error', message: string) => void;
}

export interface Gateway {
  /** With the real port. */
  readonly address: string;
  close(): Promise<void>;
}

/** Launches a binding's host, and serves the library as the services of `schema`. */
export async function startGateway(options: GatewayOptions): Promise<Gateway> {
  const address = parseAddress(options.listen);
  const { credentials, interceptors } = accessFor(address, options);
  if (address.kind === 'unix') await removeStaleSocket(address.path);

  const binding = defineBinding(pathToFileURL(join(options.directory, 'index.js')).href) as Binding<Remote>;
  const client = await binding.launch(options.launch);
  const leases = new Leases(options.leaseMs);
  client.$on('crash', (error) => {
    leases.clear();
    options.log('error', error.message);
  });

  const draining = new AbortController();
  setMaxListeners(0, draining.signal);
  const server = new Server({ interceptors, 'grpc.max_receive_message_length': options.maxMessageBytes, ...pings });
  const setHealth = addServices(server, options.schema, {
    client,
    leases,
    maxBytes: options.maxMessageBytes,
    draining: draining.signal,
    onFailure(rpc, error) {
      options.log('debug', `${rpc.name} failed: ${error instanceof Error ? error.message : error}`);
      // The client has given up on starting a host, which only a new gateway can mend.
      if (error instanceof OutriggerError && error.code === 'unavailable' && error.started === false) {
        options.log('error', error.message);
        setHealth('NOT_SERVING');
      }
    },
  });
  setHealth('SERVING');

  const close = async () => {
    setHealth('NOT_SERVING');
    draining.abort();
    const deadline = setTimeout(() => server.forceShutdown(), options.drainMs);
    await promisify(server.tryShutdown.bind(server))();
    clearTimeout(deadline);
    leases.close();
    await client.$close();
  };

  try {
    const port = await promisify(server.bindAsync.bind(server))(formatAddress(address), credentials);
    const bound = formatAddress(address.kind === 'tcp' ? { ...address, port } : address);
    options.log('info', `Serving ${options.schema.packageName} on ${bound}.`);
    return { address: bound, close };
  } catch (cause) {
    await close();
    throw new OutriggerError('unavailable', `Cannot listen on ${options.listen}: ${(cause as Error).message}`, {
      cause,
    });
  }
}

/** A subscriber that vanished would otherwise hold its subscription for ever. */
const pings = { 'grpc.keepalive_time_ms': 30_000, 'grpc.keepalive_timeout_ms': 20_000 };
