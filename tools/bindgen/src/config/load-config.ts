import { existsSync } from 'node:fs';
import { dirname, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { BindError } from '../errors/bind-error.js';
import type { Config } from './config.js';

const fileNames = ['ts', 'mts', 'cts', 'js', 'mjs', 'cjs'].map((extension) => `outrigger.config.${extension}`);

/** A config, with the file that it came from. */
export interface LoadedConfig extends Config {
  readonly file: string;
  /** The folder that the config's relative paths start from. */
  readonly baseDirectory: string;
}

/**
 * The config file in this folder or the nearest one above it. The search stops at the root of a
 * package.
 */
export function findConfig(directory: string): string | undefined {
  const file = fileNames.map((name) => join(directory, name)).find(existsSync);
  if (file || dirname(directory) === directory || existsSync(join(directory, 'package.json'))) {
    return file;
  }
  return findConfig(dirname(directory));
}

/** Runs a config file. Each binding's own options are validated when it is bound. */
export async function loadConfig(path: string): Promise<LoadedConfig> {
  const file = resolve(path);
  if (!existsSync(file)) throw new BindError(`The config file ${file} does not exist.`);
  const [exported, { z }, { validate }] = await Promise.all([run(file), import('zod'), import('./validate.js')]);
  const schema = z.strictObject({ bindings: z.record(z.string(), z.looseObject({})) });
  const { bindings } = validate(
    schema,
    exported,
    `${file} must export defineConfig({ bindings: { … } }) as its default`,
  );
  return { file, baseDirectory: dirname(file), bindings: bindings as Config['bindings'] };
}

/** Runs a config file, which may be TypeScript, and returns its default export. */
async function run(file: string): Promise<unknown> {
  const { createJiti } = await import('jiti');
  const jiti = createJiti(import.meta.url, {
    fsCache: false,
    moduleCache: false,
    // The config then loads even where Outrigger is not installed beside it, as under a global
    // install.
    alias: { 'outrigger/config': fileURLToPath(new URL('index.cjs', import.meta.url)) },
  });
  try {
    return await jiti.import(file, { default: true });
  } catch (cause) {
    throw new BindError(`Cannot load ${file}: ${cause instanceof Error ? cause.message : String(cause)}`, { cause });
  }
}
