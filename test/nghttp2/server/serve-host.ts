import { writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { loadContract } from '#client';
import { Contract } from '../../../libs/client-ts/dist/generated/outrigger/v1/contract.js';
import { startForTest, TOKEN } from '../../deploy/start-server.js';
import { root, scratchDirectory } from '../../harness/index.js';

/** The Linux build of the host that serves on nghttp2. The sanitizers' runs name their own. */
export const program = resolve(
  root,
  process.env.OUTRIGGER_NATIVE_HOST ?? 'apps/host-cpp/build/release/outrigger-host-nghttp2',
);

/** The served contract's name. It reaches clients in a status message, where it has to be escaped. */
export const NAME = 'größe 100%25 日本';

/** Starts the host for the running test, with a token and these flags. */
export function startHost(binding: { directory: string }, flags: string[]) {
  const contract = join(scratchDirectory(), 'contract.bin');
  writeFileSync(contract, Contract.encode({ ...loadContract(binding.directory), name: NAME }).finish());
  const argv = [program, '--contract', contract, '--directory', binding.directory, ...flags];
  return startForTest(argv, { env: { OUTRIGGER_TOKEN: TOKEN } });
}

/** Serves a binding on loopback. The test fails unless the host then exits cleanly, as a sanitizer would prevent. */
export async function serveHost(binding: { directory: string }, ...flags: string[]) {
  const host = startHost(binding, ['--listen', '127.0.0.1:0', '--log-level', 'error', ...flags]);
  const address = await host.listening();
  onTestFinished(async () => {
    host.child.kill('SIGTERM');
    expect({ code: await host.exited, stderr: host.output.stderr }).toEqual({ code: 0, stderr: '' });
  });
  return { address, pid: host.child.pid };
}
