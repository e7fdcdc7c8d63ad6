import { largest } from '../definitions/contenders.js';
import { launchRows } from '../definitions/rows.js';
import { entrants, inTurn, type Plan, startWorker } from './plan.js';
import { Samples } from './samples.js';

/** Each round has new Node processes. One more round comes first, uncounted, to fill the file cache. */
export async function measureLaunch(plan: Plan): Promise<Samples[]> {
  await launchRounds({ ...plan, rounds: 1 });
  return launchRounds(plan);
}

async function launchRounds(plan: Plan): Promise<Samples[]> {
  const first = new Samples(launchRows.first);
  const again = new Samples(launchRows.again);
  const big = new Samples({ ...launchRows.largest, title: `${launchRows.largest.title}, ${largest[plan.host].title}` });
  for (let round = 0; round < plan.rounds; round++) {
    for (const contender of inTurn(entrants(plan, first.row), round)) {
      await using worker = startWorker(plan, contender, 'launch');
      first.add(contender, await worker.run('launch'));
      if (again.row.contenders.includes(contender)) again.add(contender, await worker.run('launch'));
    }
    for (const contender of entrants(plan, big.row)) {
      await using worker = startWorker(plan, contender, 'largest');
      big.add(contender, await worker.run('launchLargest'));
    }
  }
  return [first, again, big];
}
