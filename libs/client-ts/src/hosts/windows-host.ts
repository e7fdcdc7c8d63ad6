import { existsSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import type { DotnetLibrary } from '../generated/outrigger/v1/contract.js';
import { ownRuntime } from './dotnet-runtime.js';
import type { HostChoice, HostCommand } from './host-command.js';

/** The shared framework of Windows Forms and WPF. */
export const WINDOWS_DESKTOP = 'Microsoft.WindowsDesktop.App';

/**
 * The runtime identifier of the self-contained Windows host, if that is the one to run. On Windows
 * itself it is only needed for a desktop library or for another processor, since the portable host
 * serves the rest.
 */
export function windowsRuntimeFor(library: DotnetLibrary, { command = [], runtime }: HostChoice): string | undefined {
  const asked = runtime || library.runtime;
  const named = /^win-(x64|x86|arm64)$/.test(asked) ? asked : undefined;
  if (process.platform === 'win32') {
    const desktop = library.frameworks.includes(WINDOWS_DESKTOP);
    const isForAnotherRuntime = named !== undefined && named !== ownRuntime();
    if (!desktop && !isForAnotherRuntime) return undefined;
    return named ?? ownRuntime();
  }
  const usesWine = command.some((word) => /^wine/.test(basename(word)));
  return named ?? (usesWine ? 'win-x64' : undefined);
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
  const host = hostFromEnvironment() ?? (await buildHost(runtime, library.frameworks.includes(WINDOWS_DESKTOP)));
  const [program = host, ...rest] = [...command, host];
  return {
    argv: [program, ...rest],
    windows: true,
    ...(native ? {} : { env: wineEnvironment(), hostPath: winePath }),
  };
}

/** Why the library needs the Windows host, to start an error message with. */
function whyWindows({ mixedMode, frameworks }: DotnetLibrary, runtime: string): string {
  if (mixedMode) {
    return 'The library is a mixed-mode (C++/CLI) assembly, which only Windows can load';
  }
  if (frameworks.includes(WINDOWS_DESKTOP)) {
    return 'The library uses Windows Forms or WPF, which only Windows has';
  }
  return `The library is to run on ${runtime}, which needs Windows`;
}

function hostFromEnvironment(): string | undefined {
  const host = process.env.OUTRIGGER_WINDOWS_HOST;
  if (!host || existsSync(host)) return host || undefined;
  throw new OutriggerError(
    'unavailable',
    `OUTRIGGER_WINDOWS_HOST names ${host}, which does not exist. Correct or unset it.`,
  );
}

/**
 * Builds the Windows host. It is a plain folder, since C++/CLI loads neither in a single-file host
 * nor in a trimmed one.
 */
async function buildHost(runtime: string, desktop: boolean): Promise<string> {
  const { publishDotnetHost } = await import('./dotnet-host-build.js');
  const flags = ['-r', runtime, '--self-contained', ...(desktop ? ['-p:WindowsDesktop=true'] : [])];
  return join(await publishDotnetHost(desktop ? `${runtime}-desktop` : runtime, flags), 'outrigger-host.exe');
}

function wineEnvironment(): HostCommand['env'] {
  return {
    // Wine's own diagnostics would bury the library's.
    WINEDEBUG: process.env.WINEDEBUG ?? '-all',
    // This variable points to this machine's .NET, which a Windows program cannot load.
    DOTNET_ROOT: undefined,
  };
}

/** Wine shows this machine's root as drive Z. */
function winePath(path: string): string {
  return `Z:${resolve(path).replaceAll('/', '\\')}`;
}
