import type { ChildProcess } from 'node:child_process';
import { Contract } from '../generated/outrigger/v1/contract.js';
import type { HostCommand } from '../hosts/host-command.js';
import { type HostOutput, type SpawnPlan, sendContract, spawnHost } from './spawn-host.js';

/** What `startHost` needs to run a host. */
export interface StartOptions {
  readonly host: HostCommand;
  readonly contract: Contract;
  /** The binding's folder. */
  readonly directory: string;
  /**
   * Settings as `host.proto` names them. Paths must already be the host's. An undefined one is left
   * out.
   */
  readonly settings: Readonly<Record<string, string | number | boolean | undefined>>;
  /** The host's whole environment, before the host's own additions. Default: this process's. */
  readonly env?: NodeJS.ProcessEnv;
  readonly cwd?: string;
}

/** Each contract is serialized once, however many hosts are started with it. */
const encoded = new WeakMap<Contract, Uint8Array>();

/** Spawns a host and hands it the contract. Its standard input stays open, as the lifeline. */
export function startHost(options: StartOptions & { readonly output: HostOutput }): ChildProcess {
  const child = spawnHost(planSpawn(options), options.output);
  // The contract is serialized after the spawn, so that the work overlaps the host's start.
  sendContract(child, serializeContract(options.contract));
  return child;
}

export function planSpawn({ host, directory, settings, env, cwd }: StartOptions): SpawnPlan {
  const hostDirectory = host.hostPath?.(directory) ?? directory;
  const flags = Object.entries({ contract: '-', directory: hostDirectory, ...settings })
    .filter(([, value]) => value !== undefined)
    .flatMap(([name, value]) => [`--${name}`, String(value)]);
  const [program, ...leading] = host.argv;
  return { program, args: [...leading, ...flags], env: { ...(env ?? process.env), ...host.env }, cwd };
}

export function serializeContract(contract: Contract): Uint8Array {
  const bytes = encoded.get(contract) ?? Contract.encode(contract).finish();
  encoded.set(contract, bytes);
  return bytes;
}
