import { type ChildProcess, fork } from 'node:child_process';
import { once } from 'node:events';
import type { Contender, Host } from '../definitions/contenders.js';
import type { Tasks } from './tasks.js';

/** A new Node process for one contender, so that none inherits another's heap, compiled code or loaded modules. */
export class Worker implements AsyncDisposable {
  readonly #child: ChildProcess;
  readonly #exited: Promise<unknown>;

  /** With `profile`, it leaves a CPU profile in that file. */
  constructor(
    readonly contender: Contender,
    host: Host,
    profile?: { readonly folder: string; readonly name: string },
  ) {
    const execArgv = profile && ['--cpu-prof', `--cpu-prof-dir=${profile.folder}`, `--cpu-prof-name=${profile.name}`];
    this.#child = fork(new URL('./serve-tasks.js', import.meta.url), [contender, host], { execArgv });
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
