import { createHash } from 'node:crypto';
import { readdirSync, readFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { packageRoot } from './package-root.js';

/**
 * The folder in the user's cache for a host that is built from `sources`, a folder of the package.
 * Its name has a hash of those sources and of the protocol, so a change to either leads to a new
 * build.
 */
export function cacheFolderFor(name: string, sources: string): string {
  const cache = process.env.XDG_CACHE_HOME || process.env.LOCALAPPDATA || join(homedir(), '.cache');
  const hash = createHash('sha256');
  const add = (source: string): void => {
    const entries = readdirSync(join(packageRoot, source), { withFileTypes: true });
    for (const entry of entries.sort((a, b) => (a.name < b.name ? -1 : 1))) {
      const path = `${source}/${entry.name}`;
      if (!entry.isDirectory()) hash.update(path).update(readFileSync(join(packageRoot, path)));
      else if (!/^(bin|obj|dist|build)$/.test(entry.name)) add(path);
    }
  };
  add(sources);
  add('proto/outrigger');
  return resolve(cache, 'outrigger', `${name}-${hash.digest('hex').slice(0, 16)}`);
}
