import { spawn } from 'node:child_process';
import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { onTestFinished } from 'vitest';
import { root, until } from '../harness/index.js';

export const TOKEN = 'correct-horse-battery-staple';

export const cli = [process.execPath, join(root, 'tools/cli/bin/outrigger.js')];

/** A folder whose path is short enough for a socket, wherever the checkout is. It goes when the test ends. */
export function shortDirectory() {
  const directory = mkdtempSync(join(tmpdir(), 'outrigger-test-'));
  onTestFinished(() => rmSync(directory, { recursive: true, force: true }));
  return directory;
}

/** An address that is not TCP. Node for Windows has named pipes in place of Unix sockets. */
export const newSocket = () =>
  process.platform === 'win32'
    ? `unix:\\\\.\\pipe\\outrigger-${randomUUID()}`
    : `unix:${join(shortDirectory(), 'host.sock')}`;

/** Starts a program in a process group of its own. `stop` ends the whole group. */
export function startProcess([program, ...args]: string[], { env = {}, cwd = root } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, detached: true });
  const output = { stdout: '', stderr: '' };
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      output[name] += text;
    });
  }
  const exited = once(child, 'close').then(([code, signal]) => code ?? signal);
  let over = false;
  const forget = () => {
    over = true;
  };
  exited.then(forget, forget);
  return {
    child,
    output,
    exited,
    async stop() {
      if (!over) process.kill(process.platform === 'win32' ? child.pid : -child.pid, 'SIGKILL');
      await exited;
    },
    /** Waits for the line that a server prints when it is ready, and gives the address in it. */
    async listening() {
      const [, address] = await until(() => {
        const line = /^listening on (.+)\n/m.exec(output.stdout);
        if (!line && over) throw new Error(`${args.join(' ')} ended before it listened:\n${output.stderr}`);
        return line;
      }, 90_000);
      return address as string;
    },
  };
}

/** Starts a program that is ended with the running test. */
export function startForTest(argv: string[], options = {}) {
  const started = startProcess(argv, options);
  onTestFinished(started.stop);
  return started;
}

/** Runs `outrigger serve` or `outrigger gateway` until the running test ends. */
export async function startServer(command: string, binding: { directory: string }, args: string[], env = {}) {
  const server = startForTest([...cli, command, binding.directory, ...args], { env });
  return { ...server, address: await server.listening() };
}

/** Makes the running test close this client when it ends. */
export async function closing<TClient extends { $close(): Promise<void> }>(opening: Promise<TClient>) {
  const client = await opening;
  onTestFinished(() => client.$close());
  return client;
}
