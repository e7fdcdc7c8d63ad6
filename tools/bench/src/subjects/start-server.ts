import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

export interface Server {
  readonly pid: number | undefined;
  readonly socket: string;
  readonly ready: Promise<unknown>;
  stop(): Promise<void>;
}

/** Starts a program that takes a socket's path as its last argument, and prints a line once it listens. */
export function startServer(program: string, ...args: string[]): Server {
  const folder = mkdtempSync(join(tmpdir(), 'outrigger-bench-'));
  const socket = join(folder, 'socket');
  const child = spawn(program, [...args, socket], { stdio: ['pipe', 'pipe', 'inherit'] });
  const exited = once(child, 'exit');
  const failed = exited.then(() => Promise.reject(new Error(`${program} exited before it listened.`)));
  return {
    pid: child.pid,
    socket,
    ready: Promise.race([once(child.stdout, 'data'), failed]),
    async stop() {
      child.kill('SIGKILL');
      await exited;
      rmSync(folder, { recursive: true });
    },
  };
}
