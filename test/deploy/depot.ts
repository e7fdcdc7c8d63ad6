import { createHash } from 'node:crypto';
import { cpSync, existsSync, mkdirSync, mkdtempSync, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll } from 'vitest';
import { bindFixture, cache, compileLibrary, run, until } from '../harness/index.js';
import { shortDirectory } from './start-server.js';

const fixtures = join(import.meta.dirname, 'fixtures');

const options = {
  native: async () => ({
    headers: [join(fixtures, 'depot.h')],
    library: await compileLibrary('depot', [join(fixtures, 'depot.c')]),
    handles: { Crate: { release: 'Scrap' } },
    functions: { Pack: { returns: 'owned' } },
    events: { Ticked: { subscribe: 'set_ticked' } },
  }),
  dotnet: async () => ({ assembly: await compileAssembly() }),
};

export type Host = keyof typeof options;
export const hosts = Object.keys(options) as Host[];

/** Builds once for each version of the source, since every test file needs it. */
async function compileAssembly() {
  const digest = createHash('sha256').update(readFileSync(join(fixtures, 'Depot/Depot.cs')));
  const assembly = join(cache, `depot-${digest.digest('hex').slice(0, 12)}`, 'Depot.dll');
  if (existsSync(assembly)) return assembly;
  mkdirSync(join(assembly, '..'), { recursive: true });
  const cwd = mkdtempSync(join(cache, 'build-'));
  try {
    cpSync(join(fixtures, 'Depot'), cwd, { recursive: true });
    const { code, stdout } = await run('dotnet', ['build', '--disable-build-servers', '-o', 'out'], { cwd });
    if (code !== 0) throw new Error(`dotnet could not build Depot:\n${stdout}`);
    renameSync(join(cwd, 'out/Depot.dll'), assembly);
    return assembly;
  } finally {
    rmSync(cwd, { recursive: true, force: true });
  }
}

export const bindDepot = async (host: Host, name: string = host, extra = {}) =>
  bindFixture(name, { ...(await options[host]()), ...extra });

/** Binds the library before the suite runs. The result then has the binding's exports. */
export function useDepot(host: Host) {
  const binding = {};
  beforeAll(async () => void Object.assign(binding, await bindDepot(host)));
  return binding;
}

/** The library's functions, which .NET keeps in a class. */
export const api = (client) => client.Depot ?? client;

/** The arguments for `Hold`, with the means to wait until it runs and to let it return. */
export function newGate() {
  const directory = shortDirectory();
  const [entered, gate] = [join(directory, 'entered'), join(directory, 'gate')];
  return {
    paths: [entered, gate],
    entered: () => until(() => existsSync(entered)),
    open: () => writeFileSync(gate, ''),
  };
}

/** Reads this many numbers from a subscription, and leaves it. */
export async function take(subscription: AsyncIterable<[number]>, count: number) {
  const numbers: number[] = [];
  for await (const [n] of subscription) if (numbers.push(n) === count) break;
  return numbers;
}

export const upTo = (count: number) => Array.from({ length: count }, (_, n) => n);

/** What a promise rejects with, or resolves to. Taken early, it keeps a rejection from being unhandled. */
export const outcome = (promise: PromiseLike<unknown>) => Promise.resolve(promise).catch((error) => error);
