import { setTimeout as sleep } from 'node:timers/promises';
import { OutriggerError } from '../api/outrigger-error.js';
import { Frame } from '../scheduling/frame.js';
import { whileAlive } from '../scheduling/keep-alive.js';
import type { Request } from '../session/request.js';
import type { Session } from '../session/session.js';
import type { Dispatcher } from './dispatcher.js';
import type { AttachedHost, HostSource, Loss } from './host-source.js';
import { retire } from './retire.js';

/** How long a pool leaves a served host alone after it could not be reached. */
const RETRY_MS = 1000;

/** Keeps a client supplied with a host: starts one, replaces it when it is lost or stuck, and ends it. */
export class Supervisor {
  pid = 0;
  /** A lost host is replaced without waiting for the next call. */
  replacesAtOnce = false;
  readonly #closer = new AbortController();
  #closed = false;
  #host?: AttachedHost;
  /** A start, a reload or the close that is under way. Calls wait for it. */
  #busy?: Promise<unknown>;
  #closing?: Promise<void>;
  /** A loss that no call has been told of yet. */
  #unreported?: OutriggerError;
  /** Why there will be no new host until a reload. */
  #fatal?: OutriggerError;
  /** Cancelled calls that the host has not answered. A new call would queue behind them, and die with a stuck one. */
  #suspects = 0;
  #killed = false;
  /** How many hosts in a row died before they answered a call. */
  #earlyDeaths = 0;

  constructor(
    private readonly client: Dispatcher,
    private readonly source: HostSource,
    private readonly onStart: (() => unknown) | undefined,
  ) {}

  get session(): Session | undefined {
    return this.#host?.session;
  }

  get closed(): boolean {
    return this.#closed;
  }

  /** Whether the host is being changed, so that not even a thread-safe call may go. */
  get starting(): boolean {
    return this.#busy !== undefined;
  }

  /** Whether a call made now would have to wait for a host, or be refused. */
  get troubled(): boolean {
    return !this.#host || this.#busy !== undefined || this.#suspects > 0;
  }

  /** Whether a loss is waiting for a call to be reported to. */
  get hasNews(): boolean {
    return this.#unreported !== undefined;
  }

  /** Whether calls may be sent now. If there is no host, this starts one. */
  admits(): boolean {
    if (!this.troubled) return true;
    if (!this.#host && !this.#busy) void this.#exclusively(() => this.#restart());
    return false;
  }

  /** Why a new call must fail at once, if it must. A loss is only reported this way once. */
  refusal(member: string): OutriggerError | undefined {
    if (this.closed) return closedError(member);
    const cause = this.#unreported ?? this.#fatal;
    this.#unreported = undefined;
    return cause && notStarted(cause);
  }

  /** Starts the first host. It is not tried twice, since the user is there to see why it failed. */
  start(): Promise<void> {
    return this.#exclusively(() => this.#attach());
  }

  reload(): Promise<void> {
    return this.#exclusively(async () => {
      await this.#retire('The client was reloaded.');
      if (this.closed) throw closedError('$reload');
      this.#fatal = undefined;
      this.#unreported = undefined;
      await this.#attach();
    });
  }

  close(): Promise<void> {
    this.#closed = true;
    this.#closer.abort();
    this.#closing ??= whileAlive(this.#close());
    return this.#closing;
  }

  /** Watches a call that was cancelled after it was sent. A launched host that does not answer it is replaced. */
  suspect(request: Request): void {
    const host = this.#host;
    if (!host?.kill || request.session !== host.session) return;
    this.#suspects++;
    const timer = setTimeout(() => {
      this.#killed = true;
      host.kill?.(`${request.outgoing.member} was still running ${this.source.killAfterMs} ms after it was cancelled`);
    }, this.source.killAfterMs).unref();
    request.onLateAnswer = () => {
      clearTimeout(timer);
      this.#suspects--;
      this.client.lane.drain();
    };
  }

  async #close(): Promise<void> {
    // A start that waits for `onStart` only ends once its host has.
    await this.#retire('The client was closed.');
    while (this.#busy) await this.#busy.catch(() => {});
    await this.#retire('The client was closed.');
    this.client.lane.drain();
    this.client.lifecycle.emit('close');
  }

  /** Runs one change of host at a time, while calls wait. */
  async #exclusively(change: () => Promise<void>): Promise<void> {
    const turn = (this.#busy ?? Promise.resolve()).then(change, change);
    this.#busy = turn;
    try {
      await whileAlive(turn);
    } finally {
      if (this.#busy === turn) this.#busy = undefined;
      this.client.lane.drain();
    }
  }

  /** Never rejects: a failure goes to the calls that were waiting. */
  async #restart(): Promise<void> {
    const { restart } = this.source;
    for (let attempt = 1; !this.#fatal && !this.closed; attempt++) {
      try {
        if (restart && this.#earlyDeaths > 0) {
          const delay = Math.min(restart.minDelayMs * 2 ** (this.#earlyDeaths - 1), restart.maxDelayMs);
          await sleep(delay, undefined, { signal: this.#closer.signal });
        }
        return await this.#attach();
      } catch (error) {
        if (this.closed) break;
        if (!restart) {
          this.client.lane.refuseAll(() => notStarted(error));
          if (this.replacesAtOnce) setTimeout(() => this.admits(), RETRY_MS).unref();
          return;
        }
        this.#earlyDeaths++;
        if (attempt >= restart.maxAttempts) this.#fatal = gaveUp(attempt, error);
      }
    }
    this.client.lane.refuseAll(() =>
      this.closed ? closedError(this.client.catalog.contract.name) : notStarted(this.#fatal),
    );
  }

  async #attach(): Promise<void> {
    const host = await this.source.attach(this.client, this.#closer.signal);
    this.#host = host;
    this.#killed = false;
    this.client.limits = host.session.welcome?.limits ?? this.client.limits;
    this.pid = host.pid ?? host.session.welcome?.pid ?? 0;
    void host.lost.then((loss) => this.#lose(host, loss));
    if (this.onStart && !this.closed) await this.#runOnStart(host.session, this.onStart);
    if (host.session.loss) throw host.session.loss;
    host.session.proven = false;
    this.client.lifecycle.emit('start', { pid: this.pid });
  }

  async #runOnStart(session: Session, onStart: () => unknown): Promise<void> {
    const frame = new Frame(session, 0, undefined);
    try {
      await frame.run(onStart);
    } catch (error) {
      await this.#retire('Its onStart failed.');
      throw error;
    } finally {
      frame.close();
    }
  }

  #lose(host: AttachedHost, { error, errorFor }: Loss): void {
    const { session } = host;
    const current = this.#host === host;
    const told = session.calls.values().some((request) => !request.settled && !request.cleansUp);
    // The calls that wait behind a stuck one were made after its deadline was reported, and are meant for the next host.
    if (current && !this.#killed && !this.#busy) {
      const refused = this.client.lane.refuseAll(() => notStarted(error));
      if (!told && refused === 0) this.#unreported = error;
    }
    if (current) {
      this.#host = undefined;
      if (!this.#busy) this.#earlyDeaths = session.proven ? 0 : this.#earlyDeaths + 1;
      if (this.source.restart === false) this.#fatal = error;
    }
    session.lose(error, errorFor);
    this.client.lifecycle.emit('crash', error);
    if (this.replacesAtOnce) this.admits();
    this.client.lane.drain();
  }

  async #retire(reason: string): Promise<void> {
    const host = this.#host;
    if (!host) return;
    const unclean = await retire(host, reason);
    if (this.#host !== host) return;
    this.#host = undefined;
    if (unclean) this.client.lifecycle.emit('crash', unclean);
  }
}

function closedError(member: string): OutriggerError {
  return new OutriggerError('disposed', `${member}: the client is closed.`, {
    member,
    reason: 'host_gone',
    started: false,
  });
}

/** One call's own copy of an error that kept it from being sent. */
function notStarted(error: unknown): OutriggerError {
  if (!(error instanceof OutriggerError)) {
    return new OutriggerError('unavailable', `onStart failed: ${error}`, { cause: error, started: false });
  }
  return new OutriggerError(error.code, error.message, { ...error, cause: error.cause, started: false });
}

function gaveUp(attempts: number, cause: unknown): OutriggerError {
  const last = cause instanceof Error ? cause.message : String(cause);
  const message = `The host failed to start ${attempts} times in a row. Mend the cause, then call $reload(). ${last}`;
  return new OutriggerError('unavailable', message, { cause });
}
