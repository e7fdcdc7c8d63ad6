// How a Windows host is run, whether it is the native one or the .NET one: directly on Windows, and
// under Wine elsewhere.
import { basename, resolve } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { loaderFor64Bits } from './wine-loader.js';

/** How to get Wine, and how to get the half of it that runs 32-bit programs. */
export const INSTALL_WINE = 'Install Wine (Debian or Ubuntu: `apt-get install wine wine64`).';
export const INSTALL_WINE32 =
  "Install Wine's 32-bit half (Debian or Ubuntu: " +
  '`dpkg --add-architecture i386 && apt-get update && apt-get install wine wine32:i386`). ' +
  'If the WINEPREFIX was made without it, use a new one.';

/** A path that starts with a drive or a server, such as `C:\` or `\\server`. */
const WINDOWS_PATH = /^([a-z]:[\\/]|\\\\)/i;

/** Whether the caller's wrapper is Wine. */
export function usesWine({ command = [] }: HostChoice): boolean {
  return command.some((word) => /^wine/.test(basename(word)));
}

/** Throws unless a Windows program can be run. `reason` says why one is needed. */
export function requireWindows(reason: string, { command = [] }: HostChoice): void {
  if (process.platform === 'win32' || command.length > 0) return;
  throw new OutriggerError(
    'unavailable',
    `${reason}, and this is ${process.platform}. Install Wine and pass \`command: ['wine']\` ` +
      '(to `outrigger serve`, `gateway` or `call`, `--command wine`), ' +
      'or run `outrigger serve` on Windows and use connect().',
  );
}

/** How to run a Windows host that was built for `runtime`, such as `win-x86`. */
export function windowsCommand(host: string, runtime: string, { command = [], env }: HostChoice): HostCommand {
  const [program = host, ...rest] = [...command, host];
  if (process.platform === 'win32') return { argv: [program, ...rest], windows: true };
  const given = { ...process.env, ...env };
  return {
    argv: [runtime === 'win-x64' ? loaderFor64Bits(program, given.PATH) : program, ...rest],
    windows: true,
    env: wineEnvironment(given),
    hostPath: winePath,
    installation: runtime === 'win-x86' ? INSTALL_WINE32 : INSTALL_WINE,
  };
}

function wineEnvironment(given: NodeJS.ProcessEnv): HostCommand['env'] {
  const localeVariable = ['LC_ALL', 'LC_CTYPE'].find((name) => given[name]) ?? 'LANG';
  const hasPlainLocale = /^(C|POSIX|)$/.test(given[localeVariable] ?? '');
  return {
    // Wine's own diagnostics would bury the library's.
    WINEDEBUG: given.WINEDEBUG ?? '-all',
    // This variable points to this machine's .NET, which a Windows program cannot load.
    DOTNET_ROOT: undefined,
    // Wine reads file names in the locale's encoding. In the plain C locale, which containers have,
    // it could open no file whose name is not ASCII.
    ...(hasPlainLocale && { [localeVariable]: 'C.UTF-8' }),
  };
}

/** Wine shows this machine's root as drive Z. A path that is already Windows' own is kept. */
function winePath(path: string): string {
  return WINDOWS_PATH.test(path) ? path : `Z:${resolve(path).replaceAll('/', '\\')}`;
}
