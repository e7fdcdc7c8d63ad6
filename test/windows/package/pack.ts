import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { root, runNode } from '../../harness/index.js';
import { compileDll } from '../../harness/windows.js';
import { shellEnvironment } from '../../packaging/user-project.js';

const fixtures = join(import.meta.dirname, 'fixtures');

/** npm's script, in the place where Node's installers put it. On Windows `npm` itself is a batch file. */
const installedNpm = join(
  dirname(process.execPath),
  process.platform === 'win32' ? '.' : '../lib',
  'node_modules/npm/bin/npm-cli.js',
);

export const npmScript = process.env.npm_execpath?.endsWith('npm-cli.js') ? process.env.npm_execpath : installedNpm;

/** Runs npm on this machine's own Node. It must succeed. */
export async function npm(args: string[], cwd: string, script = npmScript): Promise<string> {
  const { code, stdout, stderr } = await runNode([script, ...args], { cwd, env: shellEnvironment });
  expect(code, stdout + stderr).toBe(0);
  return stdout.trim();
}

/** Packs what is built into a folder. Gives the tarball's name, and the files in it. */
export async function pack(folder: string): Promise<{ tarball: string; files: string[] }> {
  const [packed] = JSON.parse(await npm(['pack', root, '--json', '--ignore-scripts'], folder));
  return { tarball: packed.filename, files: packed.files.map(({ path }) => path) };
}

/** Gives a project the programs that tests run, and a folder `vendor` with a 32-bit DLL and its header. */
export async function addScaleSdk(project: string): Promise<void> {
  const dll = await compileDll('Scale', [join(fixtures, 'scale.c')], { runtime: 'win-x86' });
  mkdirSync(join(project, 'vendor'));
  copyFileSync(dll, join(project, 'vendor/Scale.dll'));
  copyFileSync(join(fixtures, 'Scale.h'), join(project, 'vendor/Scale.h'));
  for (const program of readdirSync(fixtures).filter((name) => name.endsWith('.mjs'))) {
    copyFileSync(join(fixtures, program), join(project, program));
  }
}
