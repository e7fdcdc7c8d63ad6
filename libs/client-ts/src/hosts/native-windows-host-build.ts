import { existsSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import { buildOnce, reasonOf } from './build-once.js';
import { cacheFolderFor } from './cache-folder.js';

type Architecture = 'x64' | 'ia32';

/** The cross-compiler for each architecture, and the Debian package that has it. */
const COMPILERS = {
  x64: { 'x86_64-w64-mingw32-g++-posix': 'g++-mingw-w64-x86-64-posix' },
  ia32: { 'i686-w64-mingw32-g++-posix': 'g++-mingw-w64-i686-posix' },
};

/** The other programs that the build runs, and their packages. */
const TOOLS = { cmake: 'cmake', make: 'make', protoc: 'protobuf-compiler', 'dpkg-source': 'dpkg-dev' };

const USE_THE_TARBALL = 'install the tarball that `npm pack` makes on Debian, which holds both Windows hosts';

/** The build of each architecture. The members of a pool start together, and share one build. */
const builds = new Map<Architecture, Promise<string>>();

/**
 * Cross-builds the native host for Windows into the user's cache, once for each version of its
 * sources, and gives its path. Rejects with `unavailable`, and says what the build needs.
 */
export function buildNativeWindowsHost(architecture: Architecture): Promise<string> {
  const build =
    builds.get(architecture) ??
    buildIfMissing(architecture).catch((error) => {
      builds.delete(architecture);
      throw error;
    });
  builds.set(architecture, build);
  return build;
}

async function buildIfMissing(architecture: Architecture): Promise<string> {
  const folder = cacheFolderFor(`native-win32-${architecture}`, 'apps/host-cpp');
  const host = join(folder, 'outrigger-host.exe');
  if (existsSync(host)) return host;

  const problem = `This copy of Outrigger has no built native host for win32-${architecture}`;
  const obstacle = obstacleToBuilding(architecture);
  if (obstacle) throw new OutriggerError('unavailable', `${problem}. ${obstacle}`);

  process.stderr.write(
    `outrigger: building the native host for win32-${architecture} in ${folder}. This takes a few minutes, once.\n`,
  );
  try {
    await buildOnce(folder, [`-DWINDOWS_ARCHITECTURE=${architecture}`]);
    return host;
  } catch (cause) {
    throw new OutriggerError(
      'unavailable',
      `${problem}, and building one failed: ${reasonOf(cause)}\n` +
        "The build fetches the sources of libffi, nghttp2 and protobuf from this machine's apt mirrors. " +
        `To do without it, ${USE_THE_TARBALL}.`,
      { cause },
    );
  }
}

/** Why this machine cannot build the host, with the remedy. Undefined if it can. */
function obstacleToBuilding(architecture: Architecture): string | undefined {
  if (process.platform !== 'linux') {
    return `It is cross-built on Linux, and this is ${process.platform}. In place of the git URL, ${USE_THE_TARBALL}.`;
  }
  const needed = Object.entries({ ...COMPILERS[architecture], ...TOOLS });
  const missing = needed.filter(([program]) => !isOnPath(program));
  if (missing.length === 0) return undefined;
  return (
    `Building one needs Debian or Ubuntu, and these are not on the PATH: ${missing.map(([program]) => program).join(', ')}.\n` +
    `  sudo apt-get install ${missing.map(([, name]) => name).join(' ')}\n` +
    `Or ${USE_THE_TARBALL}.`
  );
}

function isOnPath(program: string): boolean {
  const folders = (process.env.PATH ?? '').split(delimiter);
  return folders.some((folder) => folder !== '' && existsSync(join(folder, program)));
}
