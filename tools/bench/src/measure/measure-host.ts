import { hosts } from '../definitions/contenders.js';
import { type Contention, contentions } from '../definitions/contention.js';
import type { SteadyRow } from '../definitions/rows.js';
import { measureCells } from './cells.js';
import { measureContention } from './contention.js';
import { measureEventLoop } from './event-loop.js';
import { type Growth, measureGrowth } from './growth.js';
import { measureIdle } from './idle.js';
import { measureLaunch } from './launch.js';
import type { Plan } from './plan.js';
import { Samples } from './samples.js';
import { type Cost, measureSteady } from './steady.js';

/** All that was measured on one host. */
export interface Results {
  readonly samples: Samples;
  readonly contended: Samples;
  readonly costs: Cost[];
  readonly growth: Growth[];
}

type Step = (plan: Plan, results: Results) => Promise<void>;

/** What `--row` chooses from, in the order that they run. */
const steps = {
  call: steady('call'),
  'in-flight': steady('in-flight'),
  events: steady('events'),
  upload: steady('upload'),
  download: steady('download'),
  callback: steady('callback'),
  chains: steady('chains', 'inner-awaits'),
  cells: (plan, { samples }) => measureCells(plan, samples),
  'event-loop': (plan, { samples }) => measureEventLoop(plan, samples),
  launch: (plan, { samples }) => measureLaunch(plan, samples),
  idle: (plan, { samples }) => measureIdle(plan, samples),
  'one-core': contended(contentions['one-core']),
  'eight-hosts': contended(contentions['eight-hosts']),
  async growth(plan, { growth }) {
    if (plan.contenders.includes('outrigger')) growth.push(...(await measureGrowth(plan)));
  },
} satisfies Record<string, Step>;

export const stepNames = Object.keys(steps);

/** Runs the chosen steps, and tells of its progress on standard error. */
export async function measureHost(plan: Plan, chosen: readonly string[]): Promise<Results> {
  const results: Results = { samples: new Samples(), contended: new Samples(), costs: [], growth: [] };
  for (const [name, step] of Object.entries(steps)) {
    if (!chosen.includes(name)) continue;
    console.error(`${Math.round(process.uptime())} s: measuring ${name} for the ${hosts[plan.host]}`);
    await step(plan, results);
  }
  return results;
}

function steady(...ids: SteadyRow[]): Step {
  return async (plan, { samples, costs }) => {
    costs.push(...(await measureSteady(plan, ids, samples)));
  };
}

function contended(contention: Contention): Step {
  return (plan, results) => measureContention(plan, contention, results.contended);
}
