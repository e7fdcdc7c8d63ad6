import { readFileSync } from 'node:fs';
import { setImmediate, setTimeout } from 'node:timers/promises';

/** Collects what is unreachable, and lets finalizers run. */
export async function collectGarbage() {
  for (let round = 0; round < 2; round++) {
    await setImmediate();
    globalThis.gc();
  }
  await setTimeout(1);
}

/** Waits for a condition to hold, and gives its value. */
export async function until(condition: () => unknown, timeoutMs = 30_000) {
  const deadline = Date.now() + timeoutMs;
  for (;;) {
    const value = await condition();
    if (value) return value;
    if (Date.now() > deadline) throw new Error(`Still false after ${timeoutMs} ms: ${condition}`);
    await setTimeout(10);
  }
}

/** Whether a process is running. One that has exited and only waits to be reaped is not. */
export function isRunning(pid: number) {
  try {
    process.kill(pid, 0);
    return process.platform !== 'linux' || !/\) [ZX] /.test(readFileSync(`/proc/${pid}/stat`, 'utf8'));
  } catch {
    return false;
  }
}

/** A process's resident memory in bytes, now or at its peak. Linux only. */
export function residentBytes(pid: number, which: 'now' | 'peak' = 'now') {
  const field = which === 'now' ? 'VmRSS' : 'VmHWM';
  return Number(new RegExp(`${field}:\\s+(\\d+)`).exec(readFileSync(`/proc/${pid}/status`, 'utf8'))[1]) * 1024;
}
