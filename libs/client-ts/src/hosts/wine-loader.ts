import { existsSync, realpathSync } from 'node:fs';
import { basename, delimiter, dirname, join } from 'node:path';

/** Debian's `wine` is a script with one of these paths, and its real loaders are in a folder of their own. */
const DEBIAN_LOADERS = new Map([
  ['/usr/bin/wine-stable', '/usr/lib/wine/wine64'],
  ['/usr/bin/wine-development', '/usr/lib/wine-development/wine64'],
]);

/**
 * The program that runs a 64-bit host in place of `wine`: the `wine64` of the same installation, if it
 * has one. Where both halves are installed, `wine` is the 32-bit loader, and starts a 64-bit program
 * as another process. The client would then report, watch and kill a process that is not the host.
 */
export function loaderFor64Bits(program: string, path = ''): string {
  if (basename(program) !== 'wine') return program;
  const candidates = program.includes('/') ? [program] : path.split(delimiter).map((folder) => join(folder, program));
  const found = candidates.find((candidate) => existsSync(candidate));
  if (found === undefined) return program;
  const real = realpathSync(found);
  const loader = DEBIAN_LOADERS.get(real) ?? join(dirname(real), 'wine64');
  return existsSync(loader) ? loader : program;
}
