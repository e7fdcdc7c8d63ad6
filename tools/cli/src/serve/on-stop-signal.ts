/**
 * Calls `drain` when this process is first asked to stop, and `force` if Ctrl-C follows.
 * Returns the function that stops listening.
 */
export function onStopSignal(drain: () => void, force: () => void): () => void {
  const signals = ['SIGTERM', 'SIGINT', 'SIGHUP'] as const;
  let drainingSince: number | undefined;
  const listener = (signal: NodeJS.Signals) => {
    if (drainingSince === undefined) {
      drainingSince = performance.now();
      drain();
    } else if (signal === 'SIGINT' && performance.now() - drainingSince > ECHO_MS) {
      force();
    }
  };
  for (const signal of signals) process.on(signal, listener);
  return () => {
    for (const signal of signals) process.off(signal, listener);
  };
}

/** Under npm, one Ctrl-C arrives twice: from the terminal, and from npm. */
const ECHO_MS = 500;
