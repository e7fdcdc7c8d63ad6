import type { Subject } from '../subjects/subject.js';
import { check } from './operations.js';

/**
 * Awaits one call after another until `deadline`, and gives the milliseconds between the event loop's turns.
 * An immediate marks each turn, which also runs timers and I/O. A timer would add its own millisecond to each gap.
 */
export async function eventLoopGaps({ add }: Subject, deadline: number): Promise<number[]> {
  const gaps: number[] = [];
  let lastTurn = performance.now();
  const markTurn = (): void => {
    const now = performance.now();
    gaps.push(now - lastTurn);
    lastTurn = now;
    immediate = setImmediate(markTurn);
  };
  let immediate = setImmediate(markTurn);
  try {
    let a = 0;
    do check('add', await add(++a, 7), a + 7);
    while (performance.now() < deadline);
    // The last gap is still open. It is the only one if the calls never let the loop turn.
    return [...gaps, performance.now() - lastTurn];
  } finally {
    clearImmediate(immediate);
  }
}
