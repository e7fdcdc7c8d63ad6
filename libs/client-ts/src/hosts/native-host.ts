import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { hostFromEnvironment } from './host-from-environment.js';
import { fitsThisSystem } from './native-host-fit.js';
import { packageRoot } from './package-root.js';
import { usesWine } from './windows-program.js';

/**
 * The host that `OUTRIGGER_NATIVE_HOST` names, or the package's own, or else one built from the
 * package's sources.
 */
export async function locateNativeHost(choice: HostChoice): Promise<HostCommand> {
  refuseWindows(choice);
  const host = hostFromEnvironment('OUTRIGGER_NATIVE_HOST') ?? packagedHost() ?? (await buildHost());
  const [program = host, ...rest] = [...(choice.command ?? []), host];
  return { argv: [program, ...rest] };
}

/** Throws if the caller takes the binding for a DLL's, since no Windows host can load a Linux library. */
function refuseWindows(choice: HostChoice): void {
  if (!usesWine(choice) && !choice.runtime?.startsWith('win-')) return;
  throw new OutriggerError(
    'unavailable',
    'The binding was made for a Linux library, which no Windows host can load. ' +
      `Leave out the \`${usesWine(choice) ? 'command' : 'runtime'}\` option, or bind the library's DLL.`,
  );
}

/**
 * The host that came with the package, unless this system cannot run it or `OUTRIGGER_BUILD_HOST`
 * asks for a build.
 */
function packagedHost(): string | undefined {
  const host = join(packageRoot, 'apps/host-cpp/dist', `${process.platform}-${process.arch}`, 'outrigger-host');
  return !process.env.OUTRIGGER_BUILD_HOST && existsSync(host) && fitsThisSystem(host) ? host : undefined;
}

async function buildHost(): Promise<string> {
  if (process.platform !== 'linux') {
    throw new OutriggerError(
      'unavailable',
      `The binding was made for a Linux library, and this is ${process.platform}. ` +
        "Bind the library's Windows DLL if it has one, run the program under WSL or in a container, " +
        'or run `outrigger serve` on Linux and use connect() in place of launch().',
    );
  }
  const { buildNativeHost } = await import('./native-host-build.js');
  return buildNativeHost();
}
