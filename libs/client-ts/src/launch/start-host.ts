import { type ChildProcess, type IOType, spawn } from 'node:child_process';
import { Contract } from '../generated/outrigger/v1/contract.js';
import type { HostCommand } from '../hosts/host-command.js';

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
  readonly output: readonly [stdout: IOType, stderr: IOType];
}

/** Each contract is serialized once, however many hosts are started with it. */
const encoded = new WeakMap<Contract, Uint8Array>();

/** Spawns a host and hands it the contract. Its standard input stays open, as the lifeline. */
export function startHost({ host, contract, directory, settings, env, cwd, output }: StartOptions): ChildProcess {
  const hostDirectory = host.hostPath?.(directory) ?? directory;
  const flags = Object.entries({ contract: '-', directory: hostDirectory, ...settings })
    .filter(([, value]) => value !== undefined)
    .flatMap(([name, value]) => [`--${name}`, String(value)]);
  const [program, ...leading] = host.argv;
  const child = spawn(program, [...leading, ...flags], {
    cwd,
    env: { ...(env ?? process.env), ...host.env },
    stdio: ['pipe', ...output],
    windowsHide: true,
  });

  // The contract is serialized after the spawn, so that the work overlaps the host's start.
  const bytes = encoded.get(contract) ?? Contract.encode(contract).finish();
  encoded.set(contract, bytes);
  const length = Buffer.alloc(4);
  length.writeUInt32LE(bytes.length);
  // A host that dies early breaks the pipe. Its exit is what reports that.
  child.stdin?.on('error', () => {});
  child.stdin?.write(length);
  child.stdin?.write(bytes);
  return child;
}
