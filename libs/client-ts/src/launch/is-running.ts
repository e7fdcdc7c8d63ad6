import { readFileSync } from 'node:fs';

/** Whether a Linux process is still running. One that has ended is not, even if nobody has waited for it. */
export function isRunningOnLinux(pid: number): boolean {
  try {
    // The state follows the program's name, which is in parentheses.
    return !/\) [ZX] [^)]*$/.test(readFileSync(`/proc/${pid}/stat`, 'latin1'));
  } catch {
    return false;
  }
}
