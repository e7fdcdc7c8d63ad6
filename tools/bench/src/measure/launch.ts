import { launchRows, type Row } from '../definitions/rows.js';
import { entrants, inTurn, type Plan, startWorker } from './plan.js';
import { Samples } from './samples.js';

const { first, again, largest }: Record<keyof typeof launchRows, Row> = launchRows;

/** Each round has new Node processes. One more round comes first, uncounted, to fill the file cache. */
export async function measureLaunch(plan: Plan, samples: Samples): Promise<void> {
  await launchRound(plan, 0, new Samples());
  for (let round = 0; round < plan.rounds; round++) await launchRound(plan, round, samples);
}

async function launchRound(plan: Plan, round: number, samples: Samples): Promise<void> {
  for (const contender of inTurn(entrants(plan, first), round)) {
    await using worker = startWorker(plan, contender, 'launch');
    samples.add(first, contender, await worker.run('launch'));
    if (again.contenders.includes(contender)) samples.add(again, contender, await worker.run('launch'));
  }
  for (const contender of entrants(plan, largest)) {
    await using worker = startWorker(plan, contender, 'largest');
    samples.add(largest, contender, await worker.run('launchLargest'));
  }
}
