// Runs the tests of the Windows hosts. Elsewhere than on Windows, that is under Wine.
// Given the names of test files, it runs only those, on the hosts that OUTRIGGER_TEST_HOST names.
import { spawnSync } from 'node:child_process';
import { join, resolve } from 'node:path';
import { Contract, locateHost } from '#client';
import { startWine, stopWine } from './wine-prefix.mjs';

const root = resolve(import.meta.dirname, '../..');
const usesWine = process.platform !== 'win32';

const MEMORY_FILES = ['guards', 'jumps', 'lifetimes'].map((name) => `test/memory/${name}.test.ts`);

const SYNC_FILES = ['calls', 'faults'].map((name) => `test/shared-memory/sync-${name}.test.ts`);

/** Each is one run of vitest: its files, the hosts that the shared suites use in it, and its environment. */
const ALL_STAGES = [
  { hosts: 'dotnet', files: ['test/windows/host/', 'test/conformance/', ...SYNC_FILES] },
  {
    hosts: 'win-x86,win-x64',
    files: ['test/windows/native/', 'test/conformance/', 'test/fault/', ...MEMORY_FILES, ...SYNC_FILES],
  },
  { hosts: 'win-x86,win-x64', files: ['test/conformance/'], env: { OUTRIGGER_SHARED_MEMORY: 'off' } },
  // The rest of that folder is about a Linux user's install.
  { files: [usesWine ? 'test/windows/package/' : 'test/windows/package/node-for-windows.test.ts'] },
];

const chosen = process.argv.slice(2);
const stages = chosen.length > 0 ? [{ hosts: process.env.OUTRIGGER_TEST_HOST, files: chosen }] : ALL_STAGES;

/** Runs one stage, and tells whether it passed. */
function passes({ hosts, files, env }) {
  const vitest = join(root, 'node_modules/vitest/vitest.mjs');
  const { status, error } = spawnSync(process.execPath, [vitest, 'run', ...files], {
    cwd: root,
    env: { ...process.env, ...env, OUTRIGGER_TEST_HOST: hosts },
    stdio: 'inherit',
  });
  if (error) throw error;
  return status === 0;
}

// Whoever sets OUTRIGGER_TEST_WINE has a prefix running, which saves starting one for each run.
const ownsPrefix = usesWine && !process.env.OUTRIGGER_TEST_WINE;
try {
  if (ownsPrefix) startWine(join(root, 'test/.cache/wine'));
  if (usesWine) {
    // Building the .NET host takes longer than a test may.
    await locateHost(Contract.fromPartial({ library: { $case: 'dotnet', value: {} } }), { command: ['wine'] });
  }
  const failed = stages.filter((stage) => !passes(stage));
  for (const { files } of failed) console.error(`Tests failed in the run of ${files.join(' ')}`);
  process.exitCode = failed.length > 0 ? 1 : 0;
} finally {
  if (ownsPrefix) stopWine();
}
