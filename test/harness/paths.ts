import { mkdirSync, mkdtempSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { onTestFinished } from 'vitest';

export const root = resolve(import.meta.dirname, '../..');

/** Inside the checkout, so that what is written here can import `outrigger`. */
export const cache = join(root, 'test/.cache');

export const fixture = (...parts: string[]) => join(root, 'test/fixtures', ...parts);

/** A new folder in the cache, removed when the running test ends. */
export function scratchDirectory() {
  mkdirSync(cache, { recursive: true });
  const directory = mkdtempSync(join(cache, 'scratch-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}
