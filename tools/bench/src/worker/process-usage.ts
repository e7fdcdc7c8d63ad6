import { readFileSync, writeFileSync } from 'node:fs';

/** Linux reports CPU time in hundredths of a second on every platform. */
const TICK_MS = 10;

/** The CPU time that a process has used, on all of its threads. */
export function cpuMs(pid: number): number {
  const afterName = readFileSync(`/proc/${pid}/stat`, 'utf8').split(') ').at(-1) ?? '';
  const [user, system] = afterName.split(' ').slice(11);
  return (Number(user) + Number(system)) * TICK_MS;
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

function statusMib(pid: number, field: string): number {
  return Number(new RegExp(`^${field}:\\s*(\\d+)`, 'm').exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1]) / 1024;
}
