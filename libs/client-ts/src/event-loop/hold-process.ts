import { LONGEST_TIMER_MS } from './longest-timer.js';

let holds = 0;
/** A timer that does nothing. Node stays alive while it is referenced. */
let timer: NodeJS.Timeout | undefined;

/**
 * Keeps Node alive until the matching `releaseProcess`. A client's sockets, pipes and child process
 * never do that, so a program exits when its work is done, even if it has not closed the client.
 */
export function holdProcess(): void {
  if (holds++ > 0) return;
  timer ??= setInterval(() => {}, LONGEST_TIMER_MS);
  timer.ref();
}

/** Undoes one `holdProcess`. */
export function releaseProcess(): void {
  if (--holds === 0) timer?.unref();
}

/** Keeps Node alive until `work` settles. */
export async function holdProcessDuring<TResult>(work: Promise<TResult>): Promise<TResult> {
  holdProcess();
  try {
    return await work;
  } finally {
    releaseProcess();
  }
}
