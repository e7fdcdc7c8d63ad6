import { join } from 'node:path';
import type { HostChoice, HostCommand } from './host-command.js';
import { packageRoot } from './package-root.js';

export async function locateNativeHost({ command = [] }: HostChoice): Promise<HostCommand> {
  const host =
    process.env.OUTRIGGER_NATIVE_HOST ??
    join(packageRoot, 'apps/host-cpp/dist', `${process.platform}-${process.arch}`, 'outrigger-host');
  const [program = host, ...rest] = [...command, host];
  return { argv: [program, ...rest] };
}
