import { eventLoopRows } from '../definitions/rows.js';
import { WorkerGroup } from '../worker/worker-group.js';
import { entrants, inTurn, type Plan, startWorker } from './plan.js';
import type { Samples } from './samples.js';

const WARM_UP_MS = 1000;
const ROUND_MS = 250;

/** How long timers and I/O have to wait while a program awaits one call after another. */
export async function measureEventLoop(plan: Plan, samples: Samples): Promise<void> {
  await using group = new WorkerGroup();
  const workers = entrants(plan, eventLoopRows.longest).map((name) => group.add(startWorker(plan, name, 'event-loop')));
  for (const worker of workers) {
    await worker.run('launch');
    await worker.run('watchEventLoop', WARM_UP_MS);
  }
  for (let round = 0; round < plan.rounds; round++) {
    for (const worker of inTurn(workers, round)) {
      const { percentile, longest } = await worker.run('watchEventLoop', ROUND_MS);
      samples.add(eventLoopRows.percentile, worker.contender, percentile);
      samples.add(eventLoopRows.longest, worker.contender, longest);
    }
  }
}
