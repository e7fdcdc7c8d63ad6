import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import { buildOnce, reasonOf } from './build-once.js';
import { cacheFolderFor } from './cache-folder.js';

const PACKAGES =
  'g++ make cmake pkg-config libgrpc++-dev libprotobuf-dev protobuf-compiler protobuf-compiler-grpc libffi-dev';

/** The members of a pool start together, and share one build. */
let building: Promise<string> | undefined;

/**
 * Builds the native host into the user's cache, once for each version of its sources, and gives its
 * path.
 */
export function buildNativeHost(): Promise<string> {
  building ??= buildIfMissing().catch((error) => {
    building = undefined;
    throw error;
  });
  return building;
}

async function buildIfMissing(): Promise<string> {
  const folder = cacheFolderFor(`native-${process.platform}-${process.arch}`, 'apps/host-cpp');
  const host = join(folder, 'outrigger-host');
  if (existsSync(host)) return host;

  process.stderr.write(`outrigger: building the native host in ${folder}. This takes a few minutes, once.\n`);
  try {
    await buildOnce(folder);
    return host;
  } catch (cause) {
    throw new OutriggerError(
      'unavailable',
      `There is no built native host for ${process.platform}-${process.arch}, and building one failed: ${reasonOf(cause)}\n` +
        `The build needs a C++20 compiler, CMake, grpc++, protobuf and libffi. On Debian or Ubuntu:\n` +
        `  sudo apt-get install ${PACKAGES}`,
      { cause },
    );
  }
}
