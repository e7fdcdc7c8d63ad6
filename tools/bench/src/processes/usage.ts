import { readdirSync, readFileSync, writeFileSync } from 'node:fs';

/** Linux reports CPU time in hundredths of a second on every platform. */
const TICK_MS = 10;

/** The CPU time that a process has used, on all of its threads. */
export function cpuMs(pid: number): number {
  const afterName = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1) ?? '';
  const [user, system] = afterName.split(' ').slice(11);
  return (Number(user) + Number(system)) * TICK_MS;
}

/**
 * Gives a function that says how many milliseconds of CPU time the process has used since.
 * It is far finer than `cpuMs`, but leaves out a thread that has ended in the meantime.
 */
export function watchCpu(pid: number): () => number {
  const before = threadNanoseconds(pid);
  return () => {
    let total = 0;
    for (const [thread, now] of threadNanoseconds(pid)) total += now - (before.get(thread) ?? 0);
    return total / 1e6;
  };
}

export function residentMib(pid: number): number {
  return statusMib(pid, 'VmRSS');
}

/** Gives a function that says how far the process's resident memory has been above what it is now. */
export function watchPeak(pid: number): () => number {
  // Resets the high-water mark: see proc(5).
  writeFileSync(`/proc/${pid}/clear_refs`, '5');
  const before = residentMib(pid);
  return () => Math.max(0, statusMib(pid, 'VmHWM') - before);
}

function threadNanoseconds(pid: number): Map<string, number> {
  const times = new Map<string, number>();
  for (const thread of readdirSync(`/proc/${pid}/task`)) {
    try {
      times.set(thread, Number.parseInt(readFileSync(`/proc/${pid}/task/${thread}/schedstat`, 'utf8'), 10));
    } catch (error) {
      // Any thread but the first may have ended since it was listed.
      if (thread === String(pid)) throw error;
    }
  }
  return times;
}

function statusMib(pid: number, field: string): number {
  return Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
}
