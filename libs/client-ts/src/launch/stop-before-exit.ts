import type { HostProcess } from './host-process.js';
import { isRunningOnLinux } from './is-running.js';

/** A host needs about a second at most, even with a call that is stuck, but longer on a busy machine. */
const LONGEST_WAIT_MS = 10_000;
const POLL_MS = 5;

/** The hosts that are running, each with its id and what to do when it has ended. */
const running = new Map<HostProcess, { pid: number; onEnd: () => unknown }>();

/**
 * Makes this process wait, when it exits, for a host to end in order. Otherwise the host does so
 * afterwards, when its lifeline closes. `onEnd` runs once, however the host ends.
 */
export function stopBeforeExit(host: HostProcess, pid: number | undefined, onEnd: () => unknown = () => {}): void {
  if (pid === undefined) return void onEnd();
  if (running.size === 0) process.on('exit', stopAll);
  running.set(host, { pid, onEnd });
  void host.exited.then(() => {
    running.delete(host);
    if (running.size === 0) process.off('exit', stopAll);
    onEnd();
  });
}

/** The event loop has stopped, so this waits without it. */
function stopAll(): void {
  for (const host of running.keys()) host.endLifeline();
  const deadline = performance.now() + LONGEST_WAIT_MS;
  const neverSet = new Int32Array(new SharedArrayBuffer(4));
  while ([...running.values()].some(isRunning) && performance.now() < deadline) {
    Atomics.wait(neverSet, 0, 0, POLL_MS);
  }
  for (const { onEnd } of running.values()) onEnd();
}

function isRunning({ pid }: { pid: number }): boolean {
  if (process.platform === 'linux') return isRunningOnLinux(pid);
  try {
    // Signal 0 only asks whether the process is still there.
    return process.kill(pid, 0);
  } catch {
    return false;
  }
}
