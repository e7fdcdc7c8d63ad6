import { join } from 'node:path';
import type { DotnetLibrary } from '../generated/outrigger/v1/contract.js';
import { ownRuntime } from './dotnet-runtime.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { hostFromEnvironment } from './host-from-environment.js';
import { requireWindows, usesWine, windowsCommand } from './windows-program.js';

/** The shared framework of Windows Forms and WPF. */
export const WINDOWS_DESKTOP = 'Microsoft.WindowsDesktop.App';

/**
 * The runtime identifier of the self-contained Windows host, if that is the one to run. On Windows
 * itself it is only needed for a desktop library or for another processor, since the portable host
 * serves the rest.
 */
export function windowsRuntimeFor(library: DotnetLibrary, choice: HostChoice): string | undefined {
  const asked = choice.runtime || library.runtime;
  const named = /^win-(x64|x86|arm64)$/.test(asked) ? asked : undefined;
  if (process.platform === 'win32') {
    const desktop = library.frameworks.includes(WINDOWS_DESKTOP);
    const isForAnotherRuntime = named !== undefined && named !== ownRuntime();
    if (!desktop && !isForAnotherRuntime) return undefined;
    return named ?? ownRuntime();
  }
  return named ?? (usesWine(choice) ? 'win-x64' : undefined);
}

/** The host that `OUTRIGGER_WINDOWS_HOST` names, or else one built on first use. */
export async function locateWindowsHost(
  runtime: string,
  library: DotnetLibrary,
  choice: HostChoice,
): Promise<HostCommand> {
  requireWindows(whyWindows(library, runtime), choice);
  const desktop = library.frameworks.includes(WINDOWS_DESKTOP);
  const host = hostFromEnvironment('OUTRIGGER_WINDOWS_HOST') ?? (await buildHost(runtime, desktop));
  return windowsCommand(host, runtime, choice);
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

/**
 * Builds the Windows host. It is a plain folder, since C++/CLI loads neither in a single-file host
 * nor in a trimmed one.
 */
async function buildHost(runtime: string, desktop: boolean): Promise<string> {
  const { publishDotnetHost } = await import('./dotnet-host-build.js');
  const flags = ['-r', runtime, '--self-contained', ...(desktop ? ['-p:WindowsDesktop=true'] : [])];
  return join(await publishDotnetHost(desktop ? `${runtime}-desktop` : runtime, flags), 'outrigger-host.exe');
}
