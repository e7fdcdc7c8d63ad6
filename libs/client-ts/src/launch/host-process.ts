import type { ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import type { Socket } from 'node:net';
import { settlesWithin } from '../event-loop/settles-within.js';
import { type Notice, noticeFilter } from './notices.js';

/** How a host process ended. */
export interface Exit {
  readonly signal?: string;
  readonly exitCode?: number;
  /** It could not be spawned at all. */
  readonly spawnError?: Error;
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

/**
 * How long a host gets to exit after its lifeline ends. It needs a second at most, but longer under
 * a sanitizer or Wine.
 */
const EXIT_MS = 10_000;

/** A launched host's process. It drains both pipes, and never keeps Node alive. */
export class HostProcess {
  /** All that its notices have said so far. */
  readonly notices: Notice = {};
  /** Resolves to the address that it listens on. It never rejects: see `exited`. */
  readonly ready: Promise<string>;
  /** Resolves once it has ended and its last output is in. */
  readonly exited: Promise<Exit>;
  #stderr: Buffer = Buffer.alloc(0);

  constructor(
    private readonly child: ChildProcess,
    forwardsOutput: boolean,
  ) {
    this.ready = new Promise((resolve) => {
      const onNotice = (notice: Notice): void => {
        Object.assign(this.notices, notice);
        if (notice.ready) resolve(notice.ready);
      };
      child.stdout?.on(
        'data',
        noticeFilter(onNotice, (bytes) => forwardsOutput && process.stdout.write(bytes)),
      );
    });
    child.stderr?.on('data', (bytes: Buffer) => {
      this.#stderr = Buffer.concat([this.#stderr, bytes]).subarray(-KEPT_STDERR_BYTES);
      if (forwardsOutput) process.stderr.write(bytes);
    });
    child.unref();
    for (const pipe of child.stdio) (pipe as Socket | null)?.on('error', () => {}).unref();
    this.exited = this.#watch();
  }

  get stderr(): string {
    return this.#stderr.toString();
  }

  /** Ends the host at once. */
  kill(): void {
    this.child.kill('SIGKILL');
    // Under a wrapper, the signal may not reach the host itself, so its lifeline is ended too.
    this.child.stdin?.destroy();
  }

  /** Asks it to exit by ending its lifeline, and kills it if it does not. */
  async stop(): Promise<Exit> {
    this.child.stdin?.destroy();
    if (!(await settlesWithin(EXIT_MS, this.exited))) this.kill();
    return this.exited;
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
