import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import type { DotnetLibrary } from '../generated/outrigger/v1/contract.js';
import { findDotnet } from './dotnet-command.js';
import { ownRuntime } from './dotnet-runtime.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { hostFromEnvironment } from './host-from-environment.js';
import { packageRoot } from './package-root.js';
import { locateWindowsHost, windowsRuntimeFor } from './windows-host.js';

/**
 * Finds the .NET host to run: the Windows host if the library or the caller needs it, or else the
 * portable host on this machine's .NET.
 */
export async function locateDotnetHost(library: DotnetLibrary, choice: HostChoice): Promise<HostCommand> {
  const windows = windowsRuntimeFor(library, choice);
  const runtime = windows ?? ownRuntime();
  if (choice.runtime && choice.runtime !== runtime) {
    throw new OutriggerError(
      'unavailable',
      `There is no ${choice.runtime} host on this ${runtime} machine. ` +
        `The \`runtime\` option takes ${runtime}, win-x64, win-x86 or win-arm64.`,
    );
  }
  // A caller who names the runtime may have replaced the binding's files too, so in that case the
  // host is left to check them.
  if (!choice.runtime && library.runtime && library.runtime !== runtime) {
    throw new OutriggerError(
      'unavailable',
      `The binding holds files for ${library.runtime}, and the host is for ${runtime}. ` +
        `Bind it again with --runtime ${runtime}.`,
    );
  }
  return windows ? locateWindowsHost(windows, library, choice) : locatePortableHost(choice);
}

/**
 * The host that `OUTRIGGER_DOTNET_HOST` names, or the package's own, or else one built from the
 * package's sources.
 */
export async function locatePortableHost({ command = [] }: HostChoice = {}): Promise<HostCommand> {
  const dotnet = findDotnet('runtime', 'A .NET library');
  const host = hostFromEnvironment('OUTRIGGER_DOTNET_HOST') ?? packagedHost() ?? (await buildHost());
  const [program = dotnet, ...rest] = [...command, dotnet, host];
  // The runtime's debugging pipes would be left in the temporary folder by a host that crashes or
  // is killed.
  const env = { DOTNET_EnableDiagnostics: process.env.DOTNET_EnableDiagnostics ?? '0' };
  return { argv: [program, ...rest], env };
}

/** The package's copy that was precompiled for this machine, which starts sooner, or else its portable one. */
function packagedHost(): string | undefined {
  const folder = join(packageRoot, 'apps/host-dotnet/dist');
  return [join(folder, ownRuntime()), folder].map((each) => join(each, 'outrigger-host.dll')).find(existsSync);
}

async function buildHost(): Promise<string> {
  const { publishDotnetHost } = await import('./dotnet-host-build.js');
  return join(await publishDotnetHost('portable', ['-p:UseAppHost=false']), 'outrigger-host.dll');
}
