import type { Contender } from '../definitions/contenders.js';
import type { Contention } from '../definitions/contention.js';
import type { SteadyRow } from '../definitions/rows.js';
import { firstCores } from '../processes/cores.js';
import type { Worker } from '../worker/worker.js';
import { WorkerGroup } from '../worker/worker-group.js';
import { entrants, inTurn, type Plan, startWorker } from './plan.js';
import type { Samples } from './samples.js';

const MOST_ROUNDS = 3;
/** On one core, calls over gRPC take this long to reach their full speed. Every contender gets the same. */
const FIRST_WARM_UP_MS = 6000;
/** The processor time in which one client and its host warm up for a row. */
const WARM_UP_MS = 400;
const ROUND_MS = 150;

/** Each contender has a team of workers that serves all the rows. The teams take turns on the same cores. */
export async function measureContention(plan: Plan, contention: Contention, samples: Samples): Promise<void> {
  const cores = firstCores(contention.cores);
  const warmUpMs = (WARM_UP_MS * contention.clients) / contention.cores;
  await using group = new WorkerGroup();
  const teams = new Map<Contender, Worker[]>();
  for (const contender of new Set(contention.rows.flatMap((row) => entrants(plan, row)))) {
    const team = Array.from({ length: contention.clients }, (_, index) =>
      group.add(startWorker(plan, contender, `pinned-${index + 1}-of-${contention.clients}`, cores)),
    );
    await Promise.all(team.map((worker) => worker.run('launch')));
    await throughput(team, 'call', FIRST_WARM_UP_MS);
    teams.set(contender, team);
  }
  for (const row of contention.rows) {
    const entered = [...teams].filter(([contender]) => row.contenders.includes(contender));
    for (const [, team] of entered) await throughput(team, row.workload, warmUpMs);
    for (let round = 0; round < Math.min(plan.rounds, MOST_ROUNDS); round++) {
      for (const [contender, team] of inTurn(entered, round)) {
        samples.add(row, contender, await throughput(team, row.workload, ROUND_MS));
      }
    }
  }
}

/** The whole team's operations in a second. A median call would hide the few that wait a long time for a core. */
async function throughput(team: readonly Worker[], workload: SteadyRow, milliseconds: number): Promise<number> {
  const start = performance.now();
  const rounds = await Promise.all(team.map((worker) => worker.run('round', workload, milliseconds)));
  const seconds = (performance.now() - start) / 1000;
  return rounds.reduce((total, { operations }) => total + operations, 0) / seconds;
}
