import { execFile } from 'node:child_process';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { packageRoot } from './package-root.js';

/**
 * Builds a native host into a folder with CMake, unless another process has done so meanwhile.
 * `definitions` are further `-D` arguments of `build-once.cmake`.
 */
export async function buildOnce(folder: string, definitions: readonly string[] = []): Promise<void> {
  const script = join(packageRoot, 'apps/host-cpp/cmake/build-once.cmake');
  const args = [`-DFOLDER=${folder}`, `-DJOBS=${availableParallelism()}`, ...definitions, '-P', script];
  await promisify(execFile)('cmake', args, { maxBuffer: 64 * 1024 * 1024 });
}

/** Says why `buildOnce` failed. */
export function reasonOf(cause: unknown): string {
  const { code, path, message } = cause as NodeJS.ErrnoException;
  return code === 'ENOENT' && path === 'cmake' ? 'cmake is not on the PATH.' : message.trim().slice(-2000);
}
