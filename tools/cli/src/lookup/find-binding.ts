import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import type { Contract } from '#client';

export interface FoundBinding {
  /** Absolute. */
  readonly directory: string;
  readonly contract: Contract;
}

/** Finds a binding by its name, or by the path of its folder or of a file in it. */
export async function findBinding(nameOrPath: string): Promise<FoundBinding> {
  const path = resolve(nameOrPath);
  const candidates = basename(nameOrPath) === nameOrPath ? [resolve('bindings', nameOrPath), path] : [path];
  if (/^(index\.js|index\.d\.ts|contract\.json)$/.test(basename(path))) candidates.push(dirname(path));
  const directory = candidates.find(hasContract) ?? (await findInConfig(nameOrPath));
  const { loadContract } = await import('#client');
  return { directory, contract: loadContract(directory) };
}

function hasContract(directory: string): boolean {
  return existsSync(join(directory, 'contract.json'));
}

async function findInConfig(name: string): Promise<string> {
  const { didYouMean, directoryOf, findConfig, loadConfig } = await import('#bindgen');
  const file = findConfig(process.cwd());
  const config = file === undefined ? undefined : await loadConfig(file);
  const listed = new Map(Object.entries(config?.bindings ?? {}));
  const options = listed.get(name);
  if (config && options) {
    const directory = directoryOf(name, options, config);
    if (hasContract(directory)) return directory;
    throw new Error(
      `The binding '${name}' is in ${config.file}, but has not been made. Run \`outrigger bind ${name}\`.`,
    );
  }
  const made = existsSync('bindings')
    ? readdirSync('bindings').filter((entry) => hasContract(join('bindings', entry)))
    : [];
  throw new Error(
    `There is no binding '${name}', by name in ${resolve('bindings')} or as a folder.` +
      (didYouMean(name, [...made, ...listed.keys()]) || ' Make it with `outrigger bind`.'),
  );
}
