import { type ChildProcess, spawn } from 'node:child_process';
import { once } from 'node:events';
import { fileURLToPath } from 'node:url';
import type { Contender, Host } from '../definitions/contenders.js';
import type { Tasks } from './tasks.js';

export interface WorkerOptions {
  /** Where to leave a CPU profile. */
  readonly profile?: { readonly folder: string; readonly name: string };
  /** The cores to pin the worker to. A host that it launches inherits them. */
  readonly cores?: readonly number[];
}

/** A new Node process for one contender, so that none inherits another's heap, compiled code or loaded modules. */
export class Worker implements AsyncDisposable {
  readonly #child: ChildProcess;
  readonly #exited: Promise<unknown>;

  constructor(
    readonly contender: Contender,
    host: Host,
    { profile, cores }: WorkerOptions,
  ) {
    const args = [fileURLToPath(new URL('./serve-tasks.js', import.meta.url)), contender, host];
    if (profile) args.unshift('--cpu-prof', `--cpu-prof-dir=${profile.folder}`, `--cpu-prof-name=${profile.name}`);
    if (cores) args.unshift('--cpu-list', cores.join(','), process.execPath);
    this.#child = spawn(cores ? 'taskset' : process.execPath, args, { stdio: ['ignore', 'inherit', 'inherit', 'ipc'] });
    this.#exited = once(this.#child, 'exit');
  }

  /** One task at a time. */
  async run<TTask extends keyof Tasks>(
    task: TTask,
    ...args: Parameters<Tasks[TTask]>
  ): Promise<Awaited<ReturnType<Tasks[TTask]>>> {
    this.#child.send([task, args]);
    const failed = this.#exited.then(() => Promise.reject(new Error(`${this.contender} failed in ${task}(${args}).`)));
    const [{ result }] = await Promise.race([once(this.#child, 'message'), failed]);
    return result;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    if (this.#child.connected) this.#child.disconnect();
    await this.#exited;
  }
}
