import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { runTargets } from './nx.mjs';
import { root, step } from './shell.mjs';

/** Where the two native hosts for Windows are built to. */
export const windowsHostFolders = ['win32-x64', 'win32-ia32'].map((name) => join(root, 'apps/host-cpp/dist', name));

export function buildWindowsHosts() {
  step('Cross-building the native hosts for Windows. The first time takes a few minutes.');
  runTargets(['build-windows'], []);
}

/** Removes what an earlier build left, which may be older than the sources. */
export function removeWindowsHosts() {
  for (const folder of windowsHostFolders) rmSync(folder, { recursive: true, force: true });
}
