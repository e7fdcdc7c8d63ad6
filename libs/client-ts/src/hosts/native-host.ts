import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { fitsThisSystem } from './native-host-fit.js';
import { packageRoot } from './package-root.js';

/**
 * The host that `OUTRIGGER_NATIVE_HOST` names, or the package's own, or else one built from the
 * package's sources.
 */
export async function locateNativeHost({ command = [] }: HostChoice): Promise<HostCommand> {
  const host = hostFromEnvironment() ?? packagedHost() ?? (await buildHost());
  const [program = host, ...rest] = [...command, host];
  return { argv: [program, ...rest] };
}

function hostFromEnvironment(): string | undefined {
  const host = process.env.OUTRIGGER_NATIVE_HOST;
  if (!host || existsSync(host)) return host || undefined;
  throw new OutriggerError(
    'unavailable',
    `OUTRIGGER_NATIVE_HOST names ${host}, which does not exist. Correct or unset it.`,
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
      `The native host runs on Linux, and this is ${process.platform}. Run the program under WSL or in a container, ` +
        'or run `outrigger serve` on Linux and use connect() in place of launch().',
    );
  }
  const { buildNativeHost } = await import('./native-host-build.js');
  return buildNativeHost();
}
