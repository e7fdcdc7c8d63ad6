import { idleRows } from '../definitions/rows.js';
import { entrants, type Plan, startWorker } from './plan.js';
import { Samples } from './samples.js';

const PROCESSES = 3;
const SETTLE_MS = 3000;
const IDLE_MS = 5000;

/** Hosts that have answered one call, and whose clients stay connected. They all idle at once. */
export async function measureIdle(plan: Plan): Promise<Samples[]> {
  const memory = new Samples(idleRows.memory);
  const cpu = new Samples(idleRows.cpu);
  const processes = entrants(plan, memory.row).flatMap((contender) =>
    Array.from({ length: PROCESSES }, () => contender),
  );
  await Promise.all(
    processes.map(async (contender) => {
      await using worker = startWorker(plan, contender, 'idle');
      await worker.run('launch');
      const usage = await worker.run('idle', SETTLE_MS, IDLE_MS);
      memory.add(contender, usage.memory);
      cpu.add(contender, usage.cpu);
    }),
  );
  return [memory, cpu];
}
