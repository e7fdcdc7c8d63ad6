// Runs the tests of the Windows host, and then the conformance suite on it. Elsewhere than on Windows, that is under Wine.
import { spawnSync } from 'node:child_process';
import { mkdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { Contract, locateHost } from '#client';

const root = resolve(import.meta.dirname, '../..');
const wine = process.platform !== 'win32';

/** @returns {number} the exit code */
function run(program, ...args) {
  const { status, error } = spawnSync(program, args, { cwd: root, stdio: 'inherit' });
  if (error) throw error;
  return status ?? 1;
}

if (wine) {
  // A prefix of its own leaves the user's Windows programs alone.
  const prefix = join(root, 'test/.cache/wine');
  mkdirSync(prefix, { recursive: true });
  Object.assign(process.env, { OUTRIGGER_TEST_WINE: '1', WINEPREFIX: prefix, WINEDEBUG: '-all' });
  // Wine would otherwise start its services anew for each host.
  run('wineserver', '--persistent');
}
try {
  if (wine) {
    run('wine', 'wineboot');
    // Building the host takes longer than a test may.
    await locateHost(Contract.fromPartial({ library: { $case: 'dotnet', value: {} } }), { command: ['wine'] });
  }
  const vitest = join(root, 'node_modules/vitest/vitest.mjs');
  const files = process.argv.length > 2 ? process.argv.slice(2) : ['test/windows/host/', 'test/conformance/'];
  process.exitCode = run(process.execPath, vitest, 'run', ...files);
} finally {
  if (wine) run('wineserver', '--kill');
}
