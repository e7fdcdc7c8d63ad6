import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { settlesWithin } from '../event-loop/settles-within.js';
import type { Exit, HostProcess } from './host-process.js';
import { type Notice, noticeFilter } from './notices.js';

/** Where a host's output goes, beside its notices. What has no function is dropped. */
export interface Forwarding {
  readonly stdout?: (bytes: Buffer) => unknown;
  readonly stderr?: (bytes: Buffer) => unknown;
}

/**
 * How much of the end of standard error is kept. It is enough for all of a .NET stack overflow's
 * report, which gives the cause first.
 */
const KEPT_STDERR_BYTES = 256 * 1024;

/**
 * How long to wait for the last output after the host exits. A process that the library forked may
 * hold the pipes open for ever.
 */
const PIPES_MS = 250;

/** A host process that is a child of this thread. Its notices are on the first of its outputs that is a pipe. */
export class ChildHostProcess implements HostProcess {
  readonly pid: Promise<number | undefined>;
  readonly notices: Notice = {};
  readonly ready: Promise<string>;
  readonly exited: Promise<Exit>;
  #stderr: Buffer = Buffer.alloc(0);

  constructor(
    private readonly child: ChildProcess,
    forwarding: Forwarding,
  ) {
    const onStdout = (bytes: Buffer): unknown => forwarding.stdout?.(bytes);
    const onStderr = (bytes: Buffer): void => {
      this.#stderr = Buffer.concat([this.#stderr, bytes]).subarray(-KEPT_STDERR_BYTES);
      forwarding.stderr?.(bytes);
    };
    this.pid = Promise.resolve(child.pid);
    this.ready = new Promise((resolve) => {
      const onNotice = (notice: Notice): void => {
        Object.assign(this.notices, notice);
        if (notice.ready) resolve(notice.ready);
      };
      child.stdout?.on('data', noticeFilter(onNotice, onStdout));
      child.stderr?.on('data', child.stdout ? onStderr : noticeFilter(onNotice, onStderr));
    });
    child.unref();
    for (const pipe of child.stdio) (pipe as Socket | null)?.on('error', () => {}).unref();
    this.exited = this.#watch();
  }

  get stderr(): string {
    return this.#stderr.toString();
  }

  kill(): void {
    this.child.kill('SIGKILL');
    // Under a wrapper, the signal may not reach the host itself, so its lifeline is ended too.
    this.endLifeline();
  }

  endLifeline(): void {
    this.child.stdin?.destroy();
  }

  async #watch(): Promise<Exit> {
    const closed = new Promise((resolve) => this.child.once('close', resolve));
    try {
      const [exitCode, signal] = await once(this.child, 'exit');
      await settlesWithin(PIPES_MS, closed);
      return { exitCode: exitCode ?? undefined, signal: signal ?? undefined };
    } catch (error) {
      return { spawnError: error as Error };
    } finally {
      for (const pipe of this.child.stdio ?? []) pipe?.destroy();
    }
  }
}
