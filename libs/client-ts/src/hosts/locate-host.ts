import { isWindowsDll } from '../contract/windows-target.js';
import type { Contract } from '../generated/outrigger/v1/contract.js';
import { locateDotnetHost } from './dotnet-host.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { locateNativeHost } from './native-host.js';
import { locateNativeWindowsHost } from './native-windows-host.js';

/**
 * Finds the host that serves this contract, building it first if need be. Rejects with
 * `unavailable`.
 */
export function locateHost(contract: Contract, choice: HostChoice = {}): Promise<HostCommand> {
  const { library } = contract;
  if (library?.$case === 'dotnet') return locateDotnetHost(library.value, choice);
  if (library && isWindowsDll(contract)) return locateNativeWindowsHost(library.value.architecture, choice);
  return locateNativeHost(choice);
}
