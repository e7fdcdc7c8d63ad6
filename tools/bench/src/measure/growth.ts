import { type GrowthRow, growthRows } from '../definitions/rows.js';
import { type Plan, startWorker } from './plan.js';

/** One size of the work: its milliseconds, and the MiB that each process grew by at its peak. */
export interface Usage {
  readonly size: number;
  readonly time: number;
  readonly node: number;
  readonly host: number;
}

export interface Growth {
  readonly title: string;
  readonly small: Usage;
  readonly large: Usage;
}

/** Outrigger alone. Each run has new processes, which warm up on a quarter of the smaller size. */
export async function measureGrowth(plan: Plan): Promise<Growth[]> {
  const results: Growth[] = [];
  for (const [id, { title, size }] of Object.entries(growthRows)) {
    const at = (times: number): Promise<Usage> => measureSize(plan, id as GrowthRow, size * times, size / 4);
    results.push({ title, small: await at(1), large: await at(10) });
  }
  return results;
}

async function measureSize(plan: Plan, id: GrowthRow, size: number, warmUpSize: number): Promise<Usage> {
  await using worker = startWorker(plan, 'outrigger', `growth-${id}`);
  await worker.run('launch');
  return { size, ...(await worker.run('grow', id, size, warmUpSize)) };
}
