import { type Contender, contenders, type Host } from '../definitions/contenders.js';
import type { Row } from '../definitions/rows.js';
import { Worker } from '../worker/worker.js';

/** What to measure on one host, and how thoroughly. */
export interface Plan {
  readonly host: Host;
  readonly contenders: readonly Contender[];
  readonly rounds: number;
  /** Where workers leave their CPU profiles. */
  readonly profileFolder?: string;
}

/** Those of the plan's contenders that take part in this row. */
export function entrants(plan: Plan, row: Row): Contender[] {
  const callsHost = (name: Contender): boolean => contenders[name].hosts.some((host) => host === plan.host);
  return row.contenders.filter((name) => plan.contenders.includes(name) && callsHost(name));
}

/** Each round starts with another contender, so that none always follows the same one. */
export function inTurn<TItem>(items: readonly TItem[], round: number): TItem[] {
  const first = round % items.length;
  return [...items.slice(first), ...items.slice(0, first)];
}

/** `purpose` names the worker's profile. */
export function startWorker({ host, profileFolder }: Plan, contender: Contender, purpose: string): Worker {
  const name = `${host}-${purpose}-${contender}.cpuprofile`;
  return new Worker(contender, host, profileFolder === undefined ? undefined : { folder: profileFolder, name });
}
