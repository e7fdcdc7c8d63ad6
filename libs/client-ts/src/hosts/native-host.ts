import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { fitsThisSystem } from './native-host-fit.js';
import { packageRoot } from './package-root.js';

/** The host that `OUTRIGGER_NATIVE_HOST` names, or the package's own, or else one built from the package's sources. */
export async function locateNativeHost({ command = [] }: HostChoice): Promise<HostCommand> {
  const host = chosen() ?? shipped() ?? (await built());
  const [program = host, ...rest] = [...command, host];
  return { argv: [program, ...rest] };
}

function chosen(): string | undefined {
  const host = process.env.OUTRIGGER_NATIVE_HOST;
  if (!host || existsSync(host)) return host || undefined;
  throw new OutriggerError(
    'unavailable',
    `OUTRIGGER_NATIVE_HOST names ${host}, which does not exist. Correct or unset it.`,
  );
}

function shipped(): string | undefined {
  const host = join(packageRoot, 'apps/host-cpp/dist', `${process.platform}-${process.arch}`, 'outrigger-host');
  return !process.env.OUTRIGGER_BUILD_HOST && existsSync(host) && fitsThisSystem(host) ? host : undefined;
}

async function built(): Promise<string> {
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
