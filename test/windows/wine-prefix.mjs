// The tests have a Wine prefix of their own, which leaves the user's Windows programs alone.
import { spawnSync } from 'node:child_process';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';

/** Only a prefix that was made with 32-bit Wine installed has this file. */
const has32BitSystem = (prefix) => existsSync(join(prefix, 'drive_c/windows/syswow64/kernel32.dll'));

/** Makes or updates the prefix in this folder, starts it, and points this process's environment at it. */
export function startWine(prefix) {
  Object.assign(process.env, { OUTRIGGER_TEST_WINE: '1', WINEPREFIX: prefix, WINEARCH: 'win64', WINEDEBUG: '-all' });
  if (existsSync(prefix)) stopWine();
  if (!has32BitSystem(prefix)) rmSync(prefix, { recursive: true, force: true });
  mkdirSync(prefix, { recursive: true });

  // Wine would otherwise start its services anew for each host.
  runQuietly('wineserver', ['--persistent']);
  // With no display, nothing can open a dialog. Without these two DLLs, Wine does not offer to download Mono and Gecko.
  // .NET needs the first, so it is only turned off here.
  const unattended = { DISPLAY: undefined, WAYLAND_DISPLAY: undefined, WINEDLLOVERRIDES: 'mscoree,mshtml=' };
  const status = runQuietly('wine', ['wineboot'], unattended);
  if (status !== 0) throw new Error(`Wine could not start. Remove ${prefix}, and try again.`);
  if (!has32BitSystem(prefix)) {
    throw new Error('This Wine cannot run 32-bit programs. `npm run test:windows` installs wine32:i386, which can.');
  }
}

/** Ends every program in the prefix that `startWine` started. */
export function stopWine() {
  runQuietly('wineserver', ['--kill']);
  runQuietly('wineserver', ['--wait']);
}

/** Wine's services outlive the command that starts them, so they must not inherit its output. */
function runQuietly(program, args, env = {}) {
  const { status, error } = spawnSync(program, args, {
    env: { ...process.env, ...env },
    stdio: 'ignore',
    timeout: 600_000,
  });
  if (error) throw new Error(`${program} did not run: ${error.message}. \`npm run test:windows\` installs Wine.`);
  return status;
}
