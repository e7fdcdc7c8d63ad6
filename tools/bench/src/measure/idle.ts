import { setTimeout as sleep } from 'node:timers/promises';
import { idleRows } from '../definitions/rows.js';
import { residentMib, watchCpu } from '../processes/usage.js';
import type { Worker } from '../worker/worker.js';
import { WorkerGroup } from '../worker/worker-group.js';
import { LARGE_MIB } from '../workloads/operations.js';
import { entrants, type Plan, startWorker } from './plan.js';
import type { Samples } from './samples.js';

const SETTLE_MS = 3000;
const BURST_CALLS = 2000;
const IDLE_SECONDS = 5;
const GIVE_BACK_MS = 5000;

/** A connected client and its host. They are watched from outside, so that watching costs them nothing. */
interface Pair {
  readonly worker: Worker;
  readonly node: number;
  readonly host: number;
}

/** The contenders work one after another, and then all idle at once. */
export async function measureIdle(plan: Plan, samples: Samples): Promise<void> {
  await using group = new WorkerGroup();
  const pairs: Pair[] = [];
  for (const contender of entrants(plan, idleRows.memory)) {
    const worker = group.add(startWorker(plan, contender, 'idle'));
    await worker.run('launch');
    pairs.push({ worker, ...(await worker.run('pids')) });
  }
  if (pairs.length === 0) return;
  await sleep(SETTLE_MS);
  for (const { worker, host } of pairs) samples.add(idleRows.memory, worker.contender, residentMib(host));
  await measureCpuAfterBurst(pairs, samples);
  await measureMemoryGivenBack(pairs, samples);
}

/** Each second is a sample. Polling would show in all of them, and one late garbage collection in only one. */
async function measureCpuAfterBurst(pairs: readonly Pair[], samples: Samples): Promise<void> {
  for (const { worker } of pairs) await worker.run('burst', BURST_CALLS);
  const watchOneSecond = async ({ worker, node, host }: Pair): Promise<void> => {
    const [nodeCpu, hostCpu] = [watchCpu(node), watchCpu(host)];
    await sleep(1000);
    samples.add(idleRows.nodeCpu, worker.contender, nodeCpu());
    samples.add(idleRows.hostCpu, worker.contender, hostCpu());
  };
  await sleep(1000);
  for (let second = 0; second < IDLE_SECONDS; second++) await Promise.all(pairs.map(watchOneSecond));
}

async function measureMemoryGivenBack(pairs: readonly Pair[], samples: Samples): Promise<void> {
  const watch = async ({ worker, host }: Pair): Promise<void> => {
    const before = residentMib(host);
    await worker.run('sendLargeValueEachWay');
    await sleep(GIVE_BACK_MS);
    const after = residentMib(host);
    samples.add(idleRows.before, worker.contender, before);
    samples.add(idleRows.after, worker.contender, after);
    // The library itself keeps the bytes that it returned.
    samples.add(idleRows.kept, worker.contender, after - before - LARGE_MIB);
  };
  await Promise.all(pairs.map(watch));
}
