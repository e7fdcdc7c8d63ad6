import { join } from 'node:path';
import { MessageChannel, type MessagePort, receiveMessageOnPort, Worker } from 'node:worker_threads';
import { packageRoot } from '../hosts/package-root.js';
import type { Exit, HostProcess } from './host-process.js';
import type { Notice } from './notices.js';
import type { SpawnPlan } from './spawn-host.js';

/** What the thread is started with. It adds 1 to `reports[0]` after each report that it posts. */
export interface ThreadData {
  readonly plan: SpawnPlan;
  readonly contract: Uint8Array;
  readonly forwardsOutput: boolean;
  readonly port: MessagePort;
  readonly reports: Int32Array;
}

export type Order = 'kill' | 'endLifeline';

export type Report =
  | { readonly kind: 'spawned'; readonly pid?: number }
  | { readonly kind: 'ready'; readonly address: string }
  | { readonly kind: 'exited'; readonly exit: Exit; readonly notices: Notice; readonly stderr: string };

/**
 * A host process that a worker thread spawns and watches, for a synchronous client. That client's own
 * thread may be blocked for a long time. It could then neither drain the host's output, which would
 * stop the library, nor learn how the host died.
 */
export class ThreadedHostProcess implements HostProcess {
  readonly pid: Promise<number | undefined>;
  readonly ready: Promise<string>;
  readonly exited: Promise<Exit>;
  notices: Notice = {};
  stderr = '';
  readonly #port: MessagePort;
  readonly #reports = new Int32Array(new SharedArrayBuffer(4));
  #exit?: Exit;
  #onSpawned!: (pid: number | undefined) => void;
  #onReady!: (address: string) => void;
  #onExited!: (exit: Exit) => void;

  constructor(plan: SpawnPlan, contract: Uint8Array, forwardsOutput: boolean) {
    this.pid = new Promise((resolve) => {
      this.#onSpawned = resolve;
    });
    this.ready = new Promise((resolve) => {
      this.#onReady = resolve;
    });
    this.exited = new Promise((resolve) => {
      this.#onExited = resolve;
    });
    const { port1, port2: port } = new MessageChannel();
    this.#port = port1.on('message', (report: Report) => this.#receive(report));
    this.#port.unref();
    const workerData: ThreadData = { plan, contract, forwardsOutput, port, reports: this.#reports };
    // The program's own flags and preloaded modules are not for this thread.
    const options = { workerData, transferList: [port], execArgv: [], env: {} };
    const worker = new Worker(join(packageRoot, 'libs/client-ts/dist/launch/host-thread.js'), options);
    worker.on('error', (spawnError) => this.#end({ spawnError })).unref();
  }

  kill(): void {
    this.#port.postMessage('kill' satisfies Order);
  }

  endLifeline(): void {
    this.#port.postMessage('endLifeline' satisfies Order);
  }

  exitWithin(milliseconds: number): Exit | undefined {
    const deadline = performance.now() + milliseconds;
    while (!this.#exit) {
      const count = Atomics.load(this.#reports, 0);
      const received = receiveMessageOnPort(this.#port);
      if (received) this.#receive(received.message);
      else if (Atomics.wait(this.#reports, 0, count, deadline - performance.now()) === 'timed-out') break;
    }
    return this.#exit;
  }

  #receive(report: Report): void {
    if (report.kind === 'spawned') this.#onSpawned(report.pid);
    if (report.kind === 'ready') this.#onReady(report.address);
    if (report.kind !== 'exited') return;
    this.notices = report.notices;
    this.stderr = report.stderr;
    this.#end(report.exit);
  }

  #end(exit: Exit): void {
    this.#exit ??= exit;
    this.#onSpawned(undefined);
    this.#onExited(exit);
    // With its port closed, the thread has nothing left to wait for.
    this.#port.close();
  }
}
