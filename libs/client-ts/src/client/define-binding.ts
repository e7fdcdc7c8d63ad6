import { availableParallelism } from 'node:os';
import { dirname, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { Binding, Client } from '../api/client.js';
import type { ClientOptions } from '../api/options.js';
import { Catalog } from '../contract/catalog.js';
import { loadContract } from '../contract/load-contract.js';
import { launchedHosts } from '../launch/launched-hosts.js';
import { servedHost } from '../launch/served-host.js';
import { handleFactory } from '../surface/handle-prototype.js';
import { Scope } from '../surface/scope.js';
import { Mismatch } from '../values/mismatch.js';
import { createClient, type Library } from './create-client.js';
import { createPool } from './create-pool.js';
import type { HostSource } from './host-source.js';

/**
 * The functions of a binding. Generated code calls this, with the URL of its `index.js`; the binding's folder does too.
 * Nothing is read until one of them is called.
 */
export function defineBinding<TLibrary = object>(location: string): Binding<TLibrary> {
  const directory = location.startsWith('file:') ? dirname(fileURLToPath(location)) : resolve(location);
  let loaded: Library | undefined;
  const library = (): Library => {
    if (loaded) return loaded;
    const catalog = new Catalog(loadContract(directory));
    loaded = { catalog, root: Scope.rootOf(catalog), createHandle: handleFactory(catalog) };
    return loaded;
  };
  const start = async (source: HostSource, options: ClientOptions<Client>): Promise<Client> => {
    const { dispatcher, face } = createClient(library(), source, options);
    await dispatcher.supervisor.start();
    return face;
  };

  const binding: Binding<object> = {
    launch: async (options = {}) => start(launchedHosts(directory, options), options),
    connect: async (address, options = {}) => start(servedHost(address, options), options),
    pool: async (options = {}) => {
      const sources = options.addresses
        ? options.addresses.map((address) => servedHost(address, options))
        : Array.from({ length: poolSize(options.size) }, () => launchedHosts(directory, options));
      const [first, ...rest] = sources.map((source) => createClient(library(), source, options));
      if (!first) throw new Mismatch('a list of at least one address', options.addresses).toError('pool', 'addresses');
      return createPool(library(), [first, ...rest]);
    },
  };
  return binding as Binding<TLibrary>;
}

function poolSize(size = availableParallelism()): number {
  if (Number.isInteger(size) && size >= 1) return size;
  throw new Mismatch('a positive integer', size).toError('pool', 'size');
}
