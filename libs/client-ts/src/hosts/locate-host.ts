import type { Contract } from '../generated/outrigger/v1/contract.js';
import { locateDotnetHost } from './dotnet-host.js';
import type { HostChoice, HostCommand } from './host-command.js';
import { locateNativeHost } from './native-host.js';

/**
 * Finds the host that serves this contract, building it first if need be. Rejects with
 * `unavailable`.
 */
export function locateHost(contract: Contract, choice: HostChoice = {}): Promise<HostCommand> {
  return contract.library?.$case === 'dotnet'
    ? locateDotnetHost(contract.library.value, choice)
    : locateNativeHost(choice);
}
