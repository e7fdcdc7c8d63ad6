import type { Contender } from '../definitions/contenders.js';
import { type SteadyRow, steadyRows } from '../definitions/rows.js';
import { WorkerGroup } from '../worker/worker-group.js';
import { entrants, inTurn, type Plan, startWorker } from './plan.js';
import type { Samples } from './samples.js';

const ROUND_MS = 150;

/** The CPU time that one contender's rounds of a row took in all. */
export interface Cost {
  readonly id: SteadyRow;
  readonly contender: Contender;
  operations: number;
  nodeCpuMs: number;
  hostCpuMs: number;
}

/** All the contenders of all these rows take turns, so that a slow spell of the machine falls on each of them. */
export async function measureSteady(plan: Plan, ids: readonly SteadyRow[], samples: Samples): Promise<Cost[]> {
  await using group = new WorkerGroup();
  const runners = ids.flatMap((id) =>
    entrants(plan, steadyRows[id]).map((contender) => ({
      worker: group.add(startWorker(plan, contender, id)),
      cost: { id, contender, operations: 0, nodeCpuMs: 0, hostCpuMs: 0 },
    })),
  );
  for (const { worker, cost } of runners) {
    if (worker.contender !== 'copy') await worker.run('launch');
    await worker.run('round', cost.id, warmUpMs(cost.id, worker.contender));
  }
  for (let round = 0; round < plan.rounds; round++) {
    for (const { worker, cost } of inTurn(runners, round)) {
      const result = await worker.run('round', cost.id, ROUND_MS);
      samples.add(steadyRows[cost.id], worker.contender, result.value);
      cost.operations += result.operations;
      cost.nodeCpuMs += result.nodeCpuMs;
      cost.hostCpuMs += result.hostCpuMs;
    }
  }
  return runners.map(({ cost }) => cost);
}

function warmUpMs(id: SteadyRow, contender: Contender): number {
  const isCalls = id === 'call' || id === 'in-flight';
  // A gRPC call runs through so much code that V8 and .NET need many thousands of them to compile it all.
  if (isCalls && (contender === 'service' || contender === 'outrigger-grpc')) return 4000;
  return 1000;
}
