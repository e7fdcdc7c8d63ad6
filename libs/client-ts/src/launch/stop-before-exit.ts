import type { ChildProcess } from 'node:child_process';

/** A host needs about a second at most, even with a call that is stuck, but longer on a busy machine. */
const LONGEST_WAIT_MS = 10_000;
const POLL_MS = 5;

/** The hosts that are running. */
const running = new Set<ChildProcess>();

/**
 * Lets a host end in order when this process exits. Elsewhere the host does so afterwards, when its
 * lifeline closes. Windows kills it together with Node, so there the library would never release
 * its objects or flush its files, and the host's private folder would be left behind.
 */
export function stopBeforeExit(child: ChildProcess): void {
  if (process.platform !== 'win32' || child.pid === undefined) return;
  if (running.size === 0) process.on('exit', stopAll);
  running.add(child);
  child.once('exit', () => {
    running.delete(child);
    if (running.size === 0) process.off('exit', stopAll);
  });
}

/** The event loop has stopped, so this waits without it. */
function stopAll(): void {
  for (const child of running) child.stdin?.destroy();
  const deadline = performance.now() + LONGEST_WAIT_MS;
  const neverSet = new Int32Array(new SharedArrayBuffer(4));
  // Signal 0 only asks whether the process is still there.
  while ([...running].some((child) => child.kill(0)) && performance.now() < deadline) {
    Atomics.wait(neverSet, 0, 0, POLL_MS);
  }
}
