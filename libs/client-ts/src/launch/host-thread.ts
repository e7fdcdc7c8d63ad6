// The program of the worker thread behind a `ThreadedHostProcess`.
import { writeSync } from 'node:fs';
import { workerData } from 'node:worker_threads';
import { ChildHostProcess } from './child-host-process.js';
import { sendContract, spawnHost } from './spawn-host.js';
import type { Order, Report, ThreadData } from './threaded-host-process.js';

const STANDARD_ERROR = 2;

const { plan, contract, forwardsOutput, port, reports } = workerData as ThreadData;

// The library writes straight to the program's standard output, which keeps the two in order. So the
// host gives its notices on standard error.
const child = spawnHost(plan, [forwardsOutput ? 'inherit' : 'ignore', 'pipe']);
sendContract(child, contract);
const host = new ChildHostProcess(child, { stderr: forwardsOutput ? writeToStandardError : undefined });

port.on('message', (order: Order) => host[order]());
report({ kind: 'spawned', pid: child.pid });
void host.ready.then((address) => report({ kind: 'ready', address }));
void host.exited.then((exit) => report({ kind: 'exited', exit, notices: host.notices, stderr: host.stderr }));

function report(message: Report): void {
  port.postMessage(message);
  Atomics.add(reports, 0, 1);
  Atomics.notify(reports, 0);
}

/** A worker's `process.stderr` would go through the thread that is blocked. */
function writeToStandardError(bytes: Buffer): void {
  for (let written = 0; written < bytes.length; ) {
    try {
      written += writeSync(STANDARD_ERROR, bytes, written);
    } catch (error) {
      if ((error as NodeJS.ErrnoException).code !== 'EAGAIN') return;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}
