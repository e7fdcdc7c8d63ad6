import { type ChildProcess, type IOType, spawn } from 'node:child_process';

/** A host's command line and surroundings, as plain data that can be posted to another thread. */
export interface SpawnPlan {
  readonly program: string;
  readonly args: readonly string[];
  readonly env: NodeJS.ProcessEnv;
  readonly cwd?: string;
}

export type HostOutput = readonly [stdout: IOType, stderr: IOType];

/** Spawns a host. Its standard input stays open, as the lifeline. */
export function spawnHost({ program, args, env, cwd }: SpawnPlan, output: HostOutput): ChildProcess {
  return spawn(program, args, { cwd, env, stdio: ['pipe', ...output], windowsHide: true });
}

/** Hands a host its serialized contract. */
export function sendContract(child: ChildProcess, contract: Uint8Array): void {
  const length = Buffer.alloc(4);
  length.writeUInt32LE(contract.length);
  // A host that dies early breaks the pipe. Its exit is what reports that.
  child.stdin?.on('error', () => {});
  child.stdin?.write(length);
  child.stdin?.write(contract);
}
