import type { Row } from '../definitions/rows.js';
import { figure } from './markdown.js';

export interface Verdict {
  readonly ratio: string;
  readonly target: string;
  /** Unset if the row has no target. */
  readonly met?: boolean;
}

/** How Outrigger's figure stands to the hand-written service's. */
export function verdictOf({ unit, target }: Row, ours: number, theirs: number): Verdict {
  if (!target) return { ratio: '', target: '' };
  if ('atMostTimes' in target) {
    const times = ours / theirs;
    return { ratio: `${figure(times)}× as much`, target: `≤ ${target.atMostTimes}×`, met: times <= target.atMostTimes };
  }
  const times = unit.endsWith('/s') ? ours / theirs : theirs / ours;
  return { ratio: `${figure(times)}× as fast`, target: `≥ ${target.timesBetter}×`, met: times >= target.timesBetter };
}
