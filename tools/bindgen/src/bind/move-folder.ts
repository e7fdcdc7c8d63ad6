import { renameSync } from 'node:fs';

const ATTEMPTS = 20;
const PAUSE_MS = 100;

/** Tells whether Windows refused because a program has the folder open, or a file in it. */
export function isInUse(error: unknown): boolean {
  const { code = '', syscall } = error as NodeJS.ErrnoException;
  return process.platform === 'win32' && syscall === 'rename' && ['EBUSY', 'EPERM', 'EACCES'].includes(code);
}

/**
 * Renames a folder. On Windows, a virus scanner or an indexer holds new files open for a moment,
 * so a folder that is in use is tried again for two seconds.
 */
export function moveFolder(from: string, to: string): void {
  for (let attempt = 1; ; attempt += 1) {
    try {
      renameSync(from, to);
      return;
    } catch (error) {
      if (attempt === ATTEMPTS || !isInUse(error)) throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, PAUSE_MS);
    }
  }
}
