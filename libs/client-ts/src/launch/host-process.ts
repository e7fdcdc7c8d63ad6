import type { Notice } from './notices.js';

/** How a host process ended. */
export interface Exit {
  readonly signal?: string;
  readonly exitCode?: number;
  /** It could not be spawned at all. */
  readonly spawnError?: Error;
}

/** A launched host's process. Its output is always drained, and it never keeps Node alive. */
export interface HostProcess {
  /** Resolves to its id once it has been spawned, or to undefined if it cannot be. */
  readonly pid: Promise<number | undefined>;
  /** All that its notices have said so far. */
  readonly notices: Notice;
  /** Resolves to the address that it listens on. It never rejects: see `exited`. */
  readonly ready: Promise<string>;
  /** Resolves once it has ended and its last output is in. */
  readonly exited: Promise<Exit>;
  /** The end of its standard error. It is complete once it has exited. */
  readonly stderr: string;
  /** Ends the host at once. */
  kill(): void;
  /** Closes its standard input, which asks it to exit. */
  endLifeline(): void;
  /** Blocks the thread until it has exited, for this long at most. Only a `ThreadedHostProcess` can. */
  exitWithin?(milliseconds: number): Exit | undefined;
}
