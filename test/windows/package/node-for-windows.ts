import { existsSync, mkdirSync, mkdtempSync, renameSync, rmSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect } from 'vitest';
import { cache, run } from '../../harness/index.js';
import { npmScript } from './pack.js';

const VERSION = 20;

/** A Node for Windows, as paths of this machine. */
export interface NodeForWindows {
  readonly program: string;
  /** npm's script. */
  readonly npm: string;
}

/** On Windows, the running Node. Elsewhere conda-forge's build, which is downloaded once and made fit for Wine. */
export async function provideNodeForWindows(): Promise<NodeForWindows> {
  if (process.platform === 'win32') return { program: process.execPath, npm: npmScript };

  const folder = join(cache, `node-${VERSION}-for-windows`);
  if (!existsSync(folder)) await download(folder);
  // Node refuses to start on Windows 7, which Wine says that it is.
  const key = 'HKCU\\Software\\Wine\\AppDefaults\\node.exe';
  const { code, stderr } = await run('wine', ['reg', 'add', key, '/v', 'Version', '/d', 'win10', '/f']);
  expect(code, stderr).toBe(0);
  return { program: join(folder, 'node.exe'), npm: join(folder, 'node_modules/npm/bin/npm-cli.js') };
}

async function download(folder: string): Promise<void> {
  mkdirSync(dirname(folder), { recursive: true });
  const aside = mkdtempSync(`${folder}.`);
  try {
    const prefix = join(aside, 'node');
    const from = ['--platform', 'win-64', '--override-channels', '--channel', 'conda-forge'];
    const args = ['create', '--yes', '--quiet', '--prefix', prefix, ...from, `nodejs=${VERSION}`];
    const { code, stdout, stderr } = await run('micromamba', args).catch((cause) => {
      throw new Error(
        'Node for Windows comes from conda-forge, and micromamba did not start. Install it as ' +
          'https://mamba.readthedocs.io/en/latest/installation/micromamba-installation.html says, and put it on the PATH.',
        { cause },
      );
    });
    if (code !== 0) throw new Error(`micromamba could not get Node for Windows:\n${stdout}${stderr}`);
    renameSync(prefix, folder);
  } finally {
    rmSync(aside, { recursive: true, force: true });
  }
}
