import { belongsWith, type Contender, type Host } from '../definitions/contenders.js';
import type { Row } from '../definitions/rows.js';
import { baselineOf, targetsOf } from '../definitions/targets.js';
import { Worker } from '../worker/worker.js';

/** What to measure on one host, and how thoroughly. */
export interface Plan {
  readonly host: Host;
  readonly contenders: readonly Contender[];
  readonly rounds: number;
  /** Where workers leave their CPU profiles. */
  readonly profileFolder?: string;
}

/** Those of the plan's contenders that take part in this row. A baseline does, even if it calls the other library. */
export function entrants(plan: Plan, row: Row): Contender[] {
  const baselines = targetsOf(plan.host).map(baselineOf);
  const isBaseline = (name: Contender): boolean =>
    baselines.some((each) => each?.row === row && each.contender === name);
  return row.contenders.filter(
    (name) => plan.contenders.includes(name) && (belongsWith(name, plan.host) || isBaseline(name)),
  );
}

/** Each round starts with another contender, so that none always follows the same one. */
export function inTurn<TItem>(items: readonly TItem[], round: number): TItem[] {
  const first = round % items.length;
  return [...items.slice(first), ...items.slice(0, first)];
}

/** `purpose` names the worker's profile. With `cores`, the worker and its host are pinned to them. */
export function startWorker(plan: Plan, contender: Contender, purpose: string, cores?: readonly number[]): Worker {
  const name = `${plan.host}-${purpose}-${contender}.cpuprofile`;
  const profile = plan.profileFolder === undefined ? undefined : { folder: plan.profileFolder, name };
  return new Worker(contender, plan.host, { profile, cores });
}
