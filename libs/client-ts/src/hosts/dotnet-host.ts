import { join } from 'node:path';
import type { DotnetLibrary } from '../generated/outrigger/v1/contract.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { packageRoot } from './package-root.js';

export async function locateDotnetHost(_library: DotnetLibrary, { command = [] }: HostChoice): Promise<HostCommand> {
  const host = process.env.OUTRIGGER_DOTNET_HOST ?? join(packageRoot, 'apps/host-dotnet/dist/outrigger-host.dll');
  const [program = 'dotnet', ...rest] = [...command, 'dotnet', host];
  return { argv: [program, ...rest] };
}
