import { setTimeout as sleep } from 'node:timers/promises';
import type { OutriggerError } from '../api/outrigger-error.js';
import { holdProcessDuring } from '../event-loop/hold-process.js';
import type { Limits } from '../generated/outrigger/v1/host.js';
import type { Request } from '../session/request.js';
import type { Session, SessionClient } from '../session/session.js';
import type { CallQueue } from './call-queue.js';
import { CallbackFrame } from './callback-frame.js';
import { CancelledCalls } from './cancelled-calls.js';
import type { AttachedHost, HostSource, Loss } from './host-source.js';
import type { Lifecycle } from './lifecycle.js';
import { retire } from './retire.js';
import { closedError, gaveUpError, noHostError, noSharedMemoryError, notStartedError } from './unsent-errors.js';

/** How long a pool leaves a served host alone after it could not be reached. */
const RETRY_MS = 1000;

/** A blocked thread looks this often. A child that the library forked could hold a dead host's pipe open. */
const LOOK_FOR_LOSS_MS = 50;

/** What a supervisor needs from its client. */
export interface SupervisedClient extends SessionClient {
  /** The calls that wait for a host. */
  readonly queue: CallQueue;
  readonly lifecycle: Lifecycle;
  /** The supervisor sets these from each new host. */
  limits: Limits;
  convertsText: boolean;
  takesLengths: boolean;
}

/**
 * Keeps a client supplied with a host. It starts the first, replaces one that is lost or stuck, and
 * ends the last.
 */
export class Supervisor {
  /** The process id of the host, or of the last one if there is none now. */
  pid = 0;
  /** Whether a lost host is replaced without waiting for the next call, as in a pool. */
  replacesAtOnce = false;
  readonly #closer = new AbortController();
  #closed = false;
  #host?: AttachedHost;
  /** A start, a reload or the close that is under way. Calls wait for it. */
  #busy?: Promise<unknown>;
  #closing?: Promise<void>;
  /** A loss that no call has reported yet. */
  #unreported?: OutriggerError;
  #replacement?: NodeJS.Timeout;
  /** How the last host was lost, until there is a new one. */
  #lastLoss?: OutriggerError;
  /** Why there will be no new host until a reload. */
  #fatal?: OutriggerError;
  readonly #cancelled: CancelledCalls;
  /** Whether the host has run `onStart`. */
  #hasStarted = false;
  /** Whether the current host was killed because a call was stuck. */
  #killed = false;
  /** How many hosts in a row died before they answered a call. */
  #earlyDeaths = 0;

  constructor(
    private readonly client: SupervisedClient,
    private readonly source: HostSource,
    private readonly onStart: (() => unknown) | undefined,
  ) {
    const onAnswered = (): void => client.queue.drain();
    this.#cancelled = new CancelledCalls(source.killAfterMs ?? 0, (request) => this.#killFor(request), onAnswered);
  }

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
  get notReady(): boolean {
    return !this.#host || this.#busy !== undefined || !this.#cancelled.isEmpty;
  }

  /** Whether a host was lost and no call has been rejected for it yet. */
  get hasUnreportedLoss(): boolean {
    return this.#unreported !== undefined;
  }

  /** Whether calls may be sent now. If there is no host, this starts one. */
  canSend(): boolean {
    if (!this.notReady) return true;
    if (!this.#host && !this.#busy) void this.#exclusively(() => this.#restart());
    return false;
  }

  /**
   * The error that a new call must fail with at once, if there is one. An unreported loss is given
   * to only one call.
   */
  takeErrorForCall(member: string): OutriggerError | undefined {
    if (this.closed) return closedError(member);
    const cause = this.#unreported ?? this.#fatal;
    this.#unreported = undefined;
    return cause && notStartedError(cause);
  }

  /** Starts the first host. It is not tried twice, since the user is there to see why it failed. */
  start(): Promise<void> {
    return this.#exclusively(() => this.#attach());
  }

  /** Ends the current session in good order, and gets a new host. */
  reload(): Promise<void> {
    return this.#exclusively(async () => {
      await this.#retire('The client was reloaded.');
      if (this.closed) throw closedError('$reload');
      this.#fatal = undefined;
      this.#unreported = undefined;
      await this.#attach();
    });
  }

  /** Ends the client for good. Later calls share the first one's promise. */
  close(): Promise<void> {
    this.#closed = true;
    this.#closer.abort();
    this.#closing ??= holdProcessDuring(this.#close());
    return this.#closing;
  }

  /**
   * Watches a call that was cancelled after it was sent. A launched host that does not answer it is
   * replaced.
   */
  watchCancelledCall(request: Request): void {
    if (this.#host?.kill && request.session === this.session) this.#cancelled.add(request);
  }

  /**
   * The session for a blocking call. It first waits for any cancelled call to be answered or killed.
   * Throws if there is no host, since starting one needs the event loop.
   */
  sessionToBlockOn(request: Request): Session {
    const { session } = this;
    while (session && !this.#cancelled.isEmpty && !request.isThreadSafe) this.wait(session, Number.POSITIVE_INFINITY);
    if (session && this.#hasStarted && !session.loss && !session.leaving) return session;
    this.#replaceSoon();
    throw noHostError(request.context.member, this.#lastLoss);
  }

  /**
   * Blocks the thread until the host sends something, for this long at most. It does the work of the
   * event loop meanwhile: it kills a host that is stuck, and notices one that has died.
   */
  wait(session: Session, milliseconds: number): void {
    const received = session.received;
    const isOpen = session.carrier.wait?.(Math.min(milliseconds, LOOK_FOR_LOSS_MS)) ?? false;
    this.#cancelled.check();
    if (session.received !== received || session.loss) return;
    const host = this.#host;
    const loss = host?.session === session ? host.lossNow(!isOpen) : undefined;
    if (host && loss) this.#lose(host, loss);
  }

  /** A blocking call cannot wait for a new host. The timer lets a `$reload` or a `$close` come first. */
  #replaceSoon(): void {
    this.#replacement ??= setTimeout(() => {
      this.#replacement = undefined;
      if (!this.closed) this.canSend();
    }).unref();
  }

  #killFor({ context: { member } }: Request): void {
    this.#killed = true;
    this.#host?.kill?.(`${member} was still running ${this.source.killAfterMs} ms after it was cancelled`);
  }

  async #close(): Promise<void> {
    // The host is retired first, since a start that is waiting for `onStart` only ends after that.
    await this.#retire('The client was closed.');
    while (this.#busy) await this.#busy.catch(() => {});
    await this.#retire('The client was closed.');
    this.client.queue.drain();
    this.client.lifecycle.emit('close');
  }

  /** Runs one change of host at a time, while calls wait. */
  async #exclusively(change: () => Promise<void>): Promise<void> {
    const turn = (this.#busy ?? Promise.resolve()).then(change, change);
    this.#busy = turn;
    try {
      await holdProcessDuring(turn);
    } finally {
      if (this.#busy === turn) this.#busy = undefined;
      this.client.queue.drain();
    }
  }

  /**
   * Gets a new host, backing off between attempts. It never rejects: a failure goes to the calls
   * that were waiting.
   */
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
          this.client.queue.rejectAll(() => notStartedError(error));
          if (this.replacesAtOnce) setTimeout(() => this.canSend(), RETRY_MS).unref();
          return;
        }
        this.#earlyDeaths++;
        if (attempt >= restart.maxAttempts) this.#fatal = gaveUpError(attempt, error);
      }
    }
    this.client.queue.rejectAll(() =>
      this.closed ? closedError(this.client.catalog.contract.name) : notStartedError(this.#fatal),
    );
  }

  /** Gets a host from the source, and runs `onStart` on it. */
  async #attach(): Promise<void> {
    const host = await this.source.attach(this.client, this.#closer.signal);
    this.#host = host;
    this.#killed = false;
    this.#hasStarted = false;
    this.client.limits = host.session.welcome?.limits ?? this.client.limits;
    this.client.convertsText = host.session.welcome?.convertsText ?? false;
    this.client.takesLengths = host.session.welcome?.takesLengths ?? false;
    this.pid = host.pid ?? host.session.welcome?.pid ?? 0;
    void host.lost.then((loss) => this.#lose(host, loss));
    const { whyNoWait } = host.session.carrier;
    if (this.client.isSync && whyNoWait) {
      await this.#retire('It has no shared memory.');
      throw noSharedMemoryError(whyNoWait);
    }
    if (this.onStart && !this.closed) await this.#runOnStart(host.session, this.onStart);
    if (host.session.loss) throw host.session.loss;
    host.session.hasAnswered = false;
    this.#hasStarted = true;
    this.#lastLoss = undefined;
    this.client.lifecycle.emit('start', { pid: this.pid });
  }

  /** Runs `onStart` in a frame, so that its calls go ahead of those that wait for the host. */
  async #runOnStart(session: Session, onStart: () => unknown): Promise<void> {
    const frame = new CallbackFrame(session, 0, undefined);
    try {
      await frame.run(onStart);
    } catch (error) {
      await this.#retire('Its onStart failed.');
      throw error;
    } finally {
      frame.close();
    }
  }

  /** Handles the loss of a host: rejects the calls that it affects, and emits `crash`. */
  #lose(host: AttachedHost, { error, errorFor }: Loss): void {
    const { session } = host;
    // A blocked thread may have found the loss before the event loop does.
    if (session.loss) return;
    const current = this.#host === host;
    // If some call is rejected for this loss, the user hears of it. Otherwise the next call tells.
    const reachesCaller = session.calls.values().some((call) => !call.settled && !call.isCleanup);
    // Waiting calls fail too, unless the host was killed for a stuck call. In that case they were
    // made after that call's deadline was reported, and are meant for the next host.
    if (current && !this.#killed && !this.#busy) {
      const refused = this.client.queue.rejectAll(() => notStartedError(error));
      if (!reachesCaller && refused === 0) this.#unreported = error;
    }
    if (current) {
      this.#host = undefined;
      this.#lastLoss = error;
      if (!this.#busy) this.#earlyDeaths = session.hasAnswered ? 0 : this.#earlyDeaths + 1;
      if (this.source.restart === false) this.#fatal = error;
    }
    session.lose(error, errorFor);
    this.client.lifecycle.emit('crash', error);
    if (this.replacesAtOnce) this.canSend();
    if (this.client.isSync) this.#replaceSoon();
    this.client.queue.drain();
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
