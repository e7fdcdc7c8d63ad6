import type { ChildProcess } from 'node:child_process';
import { isRunningOnLinux } from './is-running.js';

/** A host needs about a second at most, even with a call that is stuck, but longer on a busy machine. */
const LONGEST_WAIT_MS = 10_000;
const POLL_MS = 5;

/** The hosts that are running, each with what to do when it has ended. */
const running = new Map<ChildProcess, () => unknown>();

/**
 * Makes this process wait, when it exits, for a host to end in order. Otherwise the host does so
 * afterwards, when its lifeline closes. `onEnd` runs once, however the host ends.
 */
export function stopBeforeExit(child: ChildProcess, onEnd: () => unknown = () => {}): void {
  if (child.pid === undefined) return void onEnd();
  if (running.size === 0) process.on('exit', stopAll);
  running.set(child, onEnd);
  child.once('exit', () => {
    running.delete(child);
    if (running.size === 0) process.off('exit', stopAll);
    onEnd();
  });
}

/** The event loop has stopped, so this waits without it. */
function stopAll(): void {
  for (const child of running.keys()) child.stdin?.destroy();
  const deadline = performance.now() + LONGEST_WAIT_MS;
  const neverSet = new Int32Array(new SharedArrayBuffer(4));
  while ([...running.keys()].some(isRunning) && performance.now() < deadline) {
    Atomics.wait(neverSet, 0, 0, POLL_MS);
  }
  for (const onEnd of running.values()) onEnd();
}

function isRunning(child: ChildProcess): boolean {
  // Signal 0 only asks whether the process is still there.
  return process.platform === 'linux' ? isRunningOnLinux(child.pid ?? 0) : child.kill(0);
}
