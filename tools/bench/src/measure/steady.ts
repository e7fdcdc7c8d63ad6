import { type Contender, isSidecar } from '../definitions/contenders.js';
import { type SteadyRow, steadyRows } from '../definitions/rows.js';
import { entrants, inTurn, type Plan, startWorker } from './plan.js';
import { Samples } from './samples.js';

const WARM_UP_MS = 1000;
/** A unary gRPC call runs through so much code that V8 and .NET need many thousands of them to compile it all. */
const CALLS_WARM_UP_MS = 4000;
const ROUND_MS = 250;

/** The CPU time that one contender's rounds took in all. */
export interface Cost {
  operations: number;
  nodeCpuMs: number;
  hostCpuMs: number;
}

export interface SteadyResult {
  readonly samples: Samples;
  readonly costs: ReadonlyMap<Contender, Cost>;
}

/** The contenders take turns, so that a slow spell of the machine falls on all of them. */
export async function measureSteady(plan: Plan, id: SteadyRow): Promise<SteadyResult> {
  const samples = new Samples(steadyRows[id]);
  const costs = new Map<Contender, Cost>();
  const workers = entrants(plan, samples.row).map((contender) => startWorker(plan, contender, id));
  try {
    for (const worker of workers) {
      await worker.run('launch');
      const slowToWarm = (id === 'call' || id === 'in-flight') && isSidecar(worker.contender);
      await worker.run('round', id, slowToWarm ? CALLS_WARM_UP_MS : WARM_UP_MS);
    }
    for (let round = 0; round < plan.rounds; round++) {
      for (const worker of inTurn(workers, round)) {
        const result = await worker.run('round', id, ROUND_MS);
        samples.add(worker.contender, result.value);
        const cost = costs.get(worker.contender) ?? { operations: 0, nodeCpuMs: 0, hostCpuMs: 0 };
        for (const key of Object.keys(cost) as (keyof Cost)[]) cost[key] += result[key];
        costs.set(worker.contender, cost);
      }
    }
  } finally {
    await Promise.all(workers.map((worker) => worker[Symbol.asyncDispose]()));
  }
  return { samples, costs };
}
