import { type Contender, carriers, type Host } from './contenders.js';
import type { Contention } from './contention.js';
import { cellsRow, eventLoopRows, idleRows, launchRows, type Row, steadyRows } from './rows.js';

/** One figure of a run. */
export interface Entry {
  readonly row: Row;
  readonly contender: Contender;
}

/** A multiple of another figure from the same rounds, or a limit in the row's own unit. */
export type Goal =
  | { readonly timesAsFast: number; readonly baseline: Entry }
  | { readonly atMostTimes: number; readonly baseline: Entry }
  | { readonly atMost: number };

export interface Target extends Entry {
  readonly goal: Goal;
}

const { call, callback, chains, download, events, upload } = steadyRows;

const forOneHost: Record<Host, Target[]> = {
  native: [
    asFast(call, 'outrigger', 3, 'koffi-async'),
    asFast(call, 'outrigger-sync', 5, 'koffi-async'),
    asFast(callback, 'outrigger', 1, 'koffi-async'),
  ],
  dotnet: [asFast(call, 'outrigger', 2, 'koffi-async'), within(cellsRow, 'outrigger-sync', 3, 'csharp')],
};

const forBothHosts: Target[] = [
  asFast(steadyRows['in-flight'], 'outrigger', 80, 'service'),
  asFast(events, 'outrigger', 15, 'service'),
  asFast(upload, 'outrigger', 0.5, 'copy'),
  asFast(download, 'outrigger', 0.75, 'koffi'),
  ...carriers.map((contender) => ({
    row: chains,
    contender,
    goal: { timesAsFast: 0.8, baseline: { row: steadyRows['inner-awaits'], contender } },
  })),
  within(launchRows.first, 'outrigger', 1.1, 'service'),
  within(launchRows.again, 'outrigger', 1.5, 'service'),
  within(idleRows.memory, 'outrigger', 1.5, 'service'),
  atMost(eventLoopRows.percentile, 2),
  atMost(eventLoopRows.longest, 2),
  // A thousandth of a core leaves room for a runtime's own timers, and none for spinning.
  atMost(idleRows.nodeCpu, 1),
  atMost(idleRows.hostCpu, 1),
  // A quarter of one value leaves room for the pages of the rings, and none for a copy.
  atMost(idleRows.kept, 16),
];

export function targetsOf(host: Host): Target[] {
  return [...forOneHost[host], ...forBothHosts];
}

/** However scarce cores are, shared memory must be no slower than gRPC. */
export function contentionTargets({ rows }: Contention): Target[] {
  return rows.flatMap((row) =>
    row.contenders.filter((name) => name !== 'outrigger-grpc').map((name) => asFast(row, name, 1, 'outrigger-grpc')),
  );
}

export function baselineOf({ goal }: Target): Entry | undefined {
  return 'baseline' in goal ? goal.baseline : undefined;
}

function asFast(row: Row, contender: Contender, timesAsFast: number, baseline: Contender): Target {
  return { row, contender, goal: { timesAsFast, baseline: { row, contender: baseline } } };
}

function within(row: Row, contender: Contender, atMostTimes: number, baseline: Contender): Target {
  return { row, contender, goal: { atMostTimes, baseline: { row, contender: baseline } } };
}

function atMost(row: Row, limit: number): Target {
  return { row, contender: 'outrigger', goal: { atMost: limit } };
}
