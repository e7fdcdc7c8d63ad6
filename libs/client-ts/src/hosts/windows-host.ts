import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import type { DotnetLibrary } from '../generated/outrigger/v1/contract.js';
import { ownRuntime } from './dotnet-runtime.js';
import type { HostChoice, HostCommand } from './host-command.js';

/** The shared framework of Windows Forms and WPF. */
export const WINDOWS_DESKTOP = 'Microsoft.WindowsDesktop.App';

/**
 * The runtime identifier of the self-contained Windows host, if that is the one to run. On Windows itself the
 * portable host serves all that fits this machine's own .NET.
 */
export function windowsRuntimeFor(library: DotnetLibrary, { command = [], runtime }: HostChoice): string | undefined {
  const asked = runtime || library.runtime;
  const named = /^win-(x64|x86|arm64)$/.test(asked) ? asked : undefined;
  if (process.platform === 'win32') {
    const desktop = library.frameworks.includes(WINDOWS_DESKTOP);
    return desktop || (named && named !== ownRuntime()) ? (named ?? ownRuntime()) : undefined;
  }
  return named ?? (command.some((word) => /^wine/.test(basename(word))) ? 'win-x64' : undefined);
}

/** The host that `OUTRIGGER_WINDOWS_HOST` names, or else one built on first use. */
export async function locateWindowsHost(
  runtime: string,
  library: DotnetLibrary,
  { command = [] }: HostChoice,
): Promise<HostCommand> {
  const native = process.platform === 'win32';
  if (!native && command.length === 0) {
    throw new OutriggerError(
      'unavailable',
      `${whyWindows(library, runtime)}, and this is ${process.platform}. Install Wine and pass \`command: ['wine']\` ` +
        '(to `outrigger serve`, `--command wine`), or run `outrigger serve` on Windows and use connect().',
    );
  }
  const host = chosen() ?? (await built(runtime, library.frameworks.includes(WINDOWS_DESKTOP)));
  const [program = host, ...rest] = [...command, host];
  return { argv: [program, ...rest], windows: true, ...(native ? {} : { env: wineEnvironment(), hostPath: winePath }) };
}

function whyWindows({ mixedMode, frameworks }: DotnetLibrary, runtime: string): string {
  if (mixedMode) return 'The library is a mixed-mode (C++/CLI) assembly, which only Windows can load';
  if (frameworks.includes(WINDOWS_DESKTOP)) return 'The library uses Windows Forms or WPF, which only Windows has';
  return `The library is to run on ${runtime}, which needs Windows`;
}

function chosen(): string | undefined {
  const host = process.env.OUTRIGGER_WINDOWS_HOST;
  if (!host || existsSync(host)) return host || undefined;
  throw new OutriggerError(
    'unavailable',
    `OUTRIGGER_WINDOWS_HOST names ${host}, which does not exist. Correct or unset it.`,
  );
}

/** C++/CLI loads neither in a single-file host nor in a trimmed one, so this is a plain folder. */
async function built(runtime: string, desktop: boolean): Promise<string> {
  const { publishDotnetHost } = await import('./dotnet-host-build.js');
  const flags = ['-r', runtime, '--self-contained', ...(desktop ? ['-p:WindowsDesktop=true'] : [])];
  return join(await publishDotnetHost(desktop ? `${runtime}-desktop` : runtime, flags), 'outrigger-host.exe');
}

function wineEnvironment(): HostCommand['env'] {
  return {
    // Wine's own diagnostics would bury the library's.
    WINEDEBUG: process.env.WINEDEBUG ?? '-all',
    // It names this machine's .NET, of which a Windows program can load nothing.
    DOTNET_ROOT: undefined,
  };
}

/** Wine shows this machine's root as drive Z. */
function winePath(path: string): string {
  return `Z:${resolve(path).replaceAll('/', '\\')}`;
}
