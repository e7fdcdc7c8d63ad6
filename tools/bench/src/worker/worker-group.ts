import type { Worker } from './worker.js';

/** Workers that live at the same time, and end together. */
export class WorkerGroup implements AsyncDisposable {
  readonly #workers: Worker[] = [];

  add(worker: Worker): Worker {
    this.#workers.push(worker);
    return worker;
  }

  async [Symbol.asyncDispose](): Promise<void> {
    await Promise.all(this.#workers.map((worker) => worker[Symbol.asyncDispose]()));
  }
}
