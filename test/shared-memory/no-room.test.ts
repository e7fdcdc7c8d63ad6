import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { describe, expect, test } from 'vitest';
import { cli, shortDirectory } from '../deploy/start-server.js';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { run, scratchDirectory } from '../harness/index.js';

/** Mounting a small file system needs a namespace of our own, which some containers forbid. */
const canMount =
  (await run('unshare', ['-rm', 'mount', '-t', 'tmpfs', 'none', '/dev/shm']).catch(() => ({}))).code === 0;
if (!canMount) console.warn('The tests of a full file system are skipped, since `unshare -rm` cannot mount one here.');

describe.skipIf(!canMount).each(hosts)('the $name host, with no room for shared memory', (host) => {
  const binding = useBinding(host);

  /** Runs a program for which `folder` is a file system of 64 KiB. */
  async function runWithSmall(folder: string, source: string) {
    const file = join(scratchDirectory(), 'main.mjs');
    writeFileSync(file, source);
    const script = 'mount -t tmpfs -o size=64k none "$0" && exec "$@"';
    return run('unshare', ['-rm', 'sh', '-c', script, folder, process.execPath, file], { timeout: 100_000 });
  }

  const urlOf = (name: string) => JSON.stringify(pathToFileURL(join(binding.directory, name)).href);

  test('needs none in /dev/shm when it is launched', async () => {
    const source = `
      import { launch } from ${urlOf('sync.js')};
      const api = (${host.api})(await launch());
      console.log(api.MakeBytes(8e6).length);`;
    expect(await runWithSmall('/dev/shm', source)).toMatchObject({ code: 0, stdout: '8000000\n' });
  });

  test('falls back to gRPC when it is served, and refuses a synchronous client with the reason', async () => {
    const folder = shortDirectory();
    const [node, ...args] = [...cli, 'serve', binding.directory, '--listen', `unix:${folder}/host.sock`];
    const source = `
      import { spawn } from 'node:child_process';
      import { readdirSync } from 'node:fs';
      import * as awaited from ${urlOf('index.js')};
      import * as sync from ${urlOf('sync.js')};
      const server = spawn(${JSON.stringify(node)}, ${JSON.stringify(args)}, { stdio: 'ignore' });
      try {
        const api = (${host.api})(await awaited.connect('unix:${folder}/host.sock'));
        console.log((await api.MakeBytes(8e6)).length);
        console.log(await sync.connect('unix:${folder}/host.sock').catch((error) => error.message));
        console.log(readdirSync('${folder}').join());
      } finally {
        server.kill();
      }`;
    const { code, stdout } = await runWithSmall(folder, source);
    expect({ code, stdout }).toEqual({ code: 0, stdout: expect.stringMatching(/^8000000\n.*ENOSPC.*\nhost\.sock\n$/) });
  });
});
