import type { LaunchOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import { loadGrpcCarrier } from '../connect/open-session.js';
import { loadContract } from '../contract/load-contract.js';
import type { Contract } from '../generated/outrigger/v1/contract.js';
import { locateHost } from '../hosts/locate-host.js';
import type { AttachedHost, HostSource } from '../scheduling/host-source.js';
import type { SessionClient } from '../session/session.js';
import { checkEncoding, checkNumericOptions } from './host-settings.js';
import { LaunchedHost } from './launched-host.js';

type Options = LaunchOptions<never>;

/**
 * The source of hosts for `launch()`: it starts each as a child process. Throws if an option is
 * invalid.
 */
export function launchedHostSource(directory: string, options: Options): HostSource {
  const { restart = {}, killAfterMs = 1000 } = options;
  checkNumericOptions(options);
  return {
    restart: restart && { maxAttempts: 5, minDelayMs: 10, maxDelayMs: 2000, ...restart },
    killAfterMs,
    attach: (client, closed) => launch(client, directory, options, closed),
  };
}

/** Starts one host, waits until it listens, and opens a session with it. */
async function launch(
  client: SessionClient,
  directory: string,
  options: Options,
  closed: AbortSignal,
): Promise<AttachedHost> {
  const { contract } = client.catalog;
  checkEncoding(contract, options.encoding, 'launch');
  checkShim(contract, directory);
  const command = await locateHost(contract, options);
  const host = new LaunchedHost(command, contract, directory, options, client.isSync);
  // The carrier's code loads while the host starts.
  loadGrpcCarrier();
  return host.attach(client, closed);
}

/**
 * Throws if a C++ binding was generated again after this program read its contract. A shim's
 * symbols only match the contract that it was built with, so the new one must not be loaded.
 */
function checkShim(contract: Contract, directory: string): void {
  if (contract.library?.$case !== 'native' || !contract.library.value.shim) return;
  if (loadContract(directory).digest === contract.digest) return;
  const message = `The binding in ${directory} has changed since this program loaded it. Restart the program.`;
  throw new OutriggerError('contract_mismatch', message);
}
