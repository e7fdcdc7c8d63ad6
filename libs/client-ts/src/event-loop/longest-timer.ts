/** The longest delay that Node's timers take. A timer with a longer one fires at once. */
export const LONGEST_TIMER_MS = 2 ** 31 - 1;
