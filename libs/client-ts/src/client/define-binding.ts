import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Binding, Client, SyncBinding } from '../api/client.js';
import type { ClientOptions } from '../api/options.js';
import { servedHostSource } from '../connect/served-host-source.js';
import { Catalog } from '../contract/catalog.js';
import { loadContract } from '../contract/load-contract.js';
import { launchedHostSource } from '../launch/launched-host-source.js';
import type { HostSource } from '../scheduling/host-source.js';
import { noSharedMemoryError } from '../scheduling/unsent-errors.js';
import { asyncStyle, type CallStyle, syncStyle } from '../surface/call-style.js';
import { handleFactory } from '../surface/handle-prototype.js';
import { Scope } from '../surface/scope.js';
import { Mismatch } from '../values/mismatch.js';
import { createClient, type LoadedBinding } from './create-client.js';
import { createPool } from './create-pool.js';

/**
 * Creates a binding's `launch`, `connect` and `pool`. Generated code calls this with the URL of its
 * `index.js`, and the path of the binding's folder works too. Nothing is read until one of the
 * three is called.
 */
export function defineBinding<TLibrary = object>(location: string): Binding<TLibrary> {
  return createBinding(location, asyncStyle) as Binding<TLibrary>;
}

/** The same for a binding's `sync.js`, which has no `pool`. */
export function defineSyncBinding<TLibrary = object>(location: string): SyncBinding<TLibrary> {
  const { launch, connect } = createBinding(location, syncStyle);
  return { launch, connect } as unknown as SyncBinding<TLibrary>;
}

function createBinding(location: string, style: CallStyle): Binding<object> {
  const { isSync } = style;
  const directory = location.startsWith('file:') ? dirname(fileURLToPath(location)) : resolve(location);
  let loaded: LoadedBinding | undefined;
  const load = (): LoadedBinding => {
    if (loaded) return loaded;
    const catalog = new Catalog(loadContract(directory));
    loaded = { catalog, isSync, root: Scope.rootOf(catalog, style), createHandle: handleFactory(catalog, style) };
    return loaded;
  };
  const start = async (source: HostSource, options: ClientOptions<Client>): Promise<Client> => {
    if (isSync && options.sharedMemory === false) throw noSharedMemoryError('the `sharedMemory` option is false');
    const { dispatcher, facade } = createClient(load(), source, options);
    await dispatcher.supervisor.start();
    return facade;
  };

  return {
    launch: async (options = {}) => start(launchedHostSource(directory, options), options),
    connect: async (address, options = {}) => start(servedHostSource(address, options), options),
    pool: async (options = {}) => {
      const sources = options.addresses
        ? options.addresses.map((address) => servedHostSource(address, options))
        : Array.from({ length: poolSize(options.size) }, () => launchedHostSource(directory, options));
      const [first, ...rest] = sources.map((source) => createClient(load(), source, options));
      if (!first) {
        throw new Mismatch('a list of at least one address', options.addresses).toError('pool', 'addresses');
      }
      return createPool(load(), [first, ...rest]);
    },
  };
}

function poolSize(size = availableParallelism()): number {
  if (Number.isInteger(size) && size >= 1) return size;
  throw new Mismatch('a positive integer', size).toError('pool', 'size');
}
