import { isRate } from '../definitions/rows.js';
import type { Target } from '../definitions/targets.js';
import type { Samples } from '../measure/samples.js';
import { median } from '../statistics/median.js';
import { figure } from './markdown.js';

export interface Verdict {
  readonly target: Target;
  /** How the figure stands to its baseline. It is empty if the goal is a plain limit. */
  readonly ratio: string;
  readonly goal: string;
  readonly met: boolean;
}

/** Judges medians. A target is left out if the run did not measure it, or its baseline. */
export function judge(targets: readonly Target[], samples: Samples): Verdict[] {
  return targets.flatMap((target) => verdictOf(target, samples) ?? []);
}

function verdictOf(target: Target, samples: Samples): Verdict | undefined {
  const { row, contender, goal } = target;
  const ours = median(samples.of(row, contender));
  if (Number.isNaN(ours)) return undefined;
  if ('atMost' in goal) return { target, ratio: '', goal: `≤ ${goal.atMost}`, met: ours <= goal.atMost };

  const theirs = median(samples.of(goal.baseline.row, goal.baseline.contender));
  if (Number.isNaN(theirs)) return undefined;
  if ('atMostTimes' in goal) {
    const times = ours / theirs;
    const met = times <= goal.atMostTimes;
    return { target, ratio: `${figure(times)}× as much`, goal: `≤ ${goal.atMostTimes}×`, met };
  }
  const times = isRate(row) ? ours / theirs : theirs / ours;
  const met = times >= goal.timesAsFast;
  return { target, ratio: `${figure(times)}× as fast`, goal: `≥ ${goal.timesAsFast}×`, met };
}
