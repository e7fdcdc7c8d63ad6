const watchers = new WeakMap<AbortSignal, Set<() => void>>();

/**
 * Calls `onAbort` when the signal aborts. Returns the function that stops watching.
 * A signal gets one listener however many calls share it, since Node warns of more than ten.
 */
export function watchSignal(signal: AbortSignal, onAbort: () => void): () => void {
  const known = watchers.get(signal);
  const all = known ?? new Set();
  if (!known) {
    watchers.set(signal, all);
    signal.addEventListener(
      'abort',
      () => {
        for (const watcher of all) watcher();
      },
      { once: true },
    );
  }
  all.add(onAbort);
  return () => all.delete(onAbort);
}
