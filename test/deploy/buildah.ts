import { join } from 'node:path';
import { expect } from 'vitest';
import { run } from '../harness/index.js';
import { shortDirectory } from './start-server.js';

/** Builds a context with buildah, which needs no engine, in a store that goes when the test ends. */
export async function buildImage(context: string) {
  const store = shortDirectory();
  const flags = ['--storage-driver', 'vfs', '--root', join(store, 'root'), '--runroot', join(store, 'run')];
  const buildah = async (...args: string[]) => {
    const { code, stdout, stderr } = await run('buildah', [...flags, ...args]);
    expect(code, `buildah ${args.join(' ')}: ${stderr}`).toBe(0);
    return stdout.trim();
  };
  await buildah('bud', '--isolation', 'chroot', '--pull-never', '--tag', 'localhost/sidecar', context);
  const container = await buildah('from', '--pull-never', 'localhost/sidecar');
  const { OCIv1, Manifest } = JSON.parse(await buildah('inspect', '--type', 'image', 'localhost/sidecar'));
  return {
    config: OCIv1.config,
    /** Of the layers, which this store does not compress. */
    bytes: JSON.parse(Manifest).layers.reduce((sum, { size }) => sum + size, 0),
    /** The command line that runs `argv` in the container, with a folder of this machine's mounted. */
    command: (volume: string, argv: string[]) => [
      ...['buildah', ...flags, 'run', '--isolation', 'chroot', '--volume', volume, container, '--'],
      ...argv,
    ],
  };
}
