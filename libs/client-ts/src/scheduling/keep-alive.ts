const LONGEST_TIMER_MS = 2 ** 31 - 1;

let holds = 0;
let timer: NodeJS.Timeout | undefined;

/** Keeps Node alive until the matching `letGo`. A client's sockets, pipes and process never do. */
export function holdAlive(): void {
  if (holds++ > 0) return;
  timer ??= setInterval(() => {}, LONGEST_TIMER_MS);
  timer.ref();
}

export function letGo(): void {
  if (--holds === 0) timer?.unref();
}

export async function whileAlive<TResult>(work: Promise<TResult>): Promise<TResult> {
  holdAlive();
  try {
    return await work;
  } finally {
    letGo();
  }
}
