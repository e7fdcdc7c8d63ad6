import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bind } from '#bindgen';
import { cache, root } from './paths.js';

/** Bindings are kept apart by worker, since two test files may bind one name at the same moment. */
const bindings = join(
  cache,
  'bindings',
  `${process.env.NX_TASK_TARGET_TARGET ?? process.ppid}-${process.env.VITEST_POOL_ID}`,
);

/**
 * Binds a library, and gives the binding's exports with its `directory` and bind's `report`.
 * Relative paths start at the checkout's root. Within a test file, each name can be bound once.
 */
export async function bindFixture(name: string, options: object) {
  const directory = join(bindings, name);
  rmSync(directory, { recursive: true, force: true });
  const report = await bind(name, options, { baseDirectory: root, out: directory });
  const exports = await import(pathToFileURL(join(directory, 'index.js')).href);
  return { ...exports, directory, report };
}

/** The exports of the `sync.js` of a binding that was bound with `sync: true`, with its `directory`. */
export async function importSync({ directory }: { directory: string }) {
  return { ...(await import(pathToFileURL(join(directory, 'sync.js')).href)), directory };
}
