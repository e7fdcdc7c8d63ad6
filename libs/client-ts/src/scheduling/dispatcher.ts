import type { CallOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Catalog } from '../contract/catalog.js';
import { holdProcess, releaseProcess } from '../event-loop/hold-process.js';
import { LONGEST_TIMER_MS } from '../event-loop/longest-timer.js';
import { watchSignal } from '../event-loop/watch-signal.js';
import type { Invoke, Limits } from '../generated/outrigger/v1/host.js';
import type { HandleFactory } from '../session/handle-table.js';
import type { Request } from '../session/request.js';
import type { Session } from '../session/session.js';
import type { HandleState } from '../values/handle-state.js';
import { limitError } from '../values/limit-error.js';
import { answerInvocation } from './answer-invocation.js';
import { CallQueue, type Reservation } from './call-queue.js';
import { CallbackFrame } from './callback-frame.js';
import type { HostSource } from './host-source.js';
import { Lifecycle } from './lifecycle.js';
import type { SupervisedClient } from './supervisor.js';
import { Supervisor } from './supervisor.js';

/**
 * Capturing the caller's stack costs more than the rest of a call. That only matters in a burst, so
 * it is skipped once this many calls are outstanding.
 */
const MOST_CALLS_WITH_STACK = 8;

/**
 * The core of a client, behind the facade that the user sees. It sends calls in the right order,
 * and enforces the limits and the deadlines. It outlives any one host: its `Supervisor` supplies
 * those.
 */
export class Dispatcher implements SupervisedClient {
  readonly lifecycle = new Lifecycle();
  readonly supervisor: Supervisor;
  readonly queue = new CallQueue(() => this.supervisor.canSend());
  /** The limits of the last host. A call can only be made once there has been one. */
  limits!: Limits;
  convertsText = false;
  takesLengths = true;
  /** The number of calls that have not settled. */
  outstanding = 0;
  #outstandingBytes = 0;

  constructor(
    readonly catalog: Catalog,
    readonly createHandle: HandleFactory,
    source: HostSource,
    private readonly timeoutMs: number | undefined,
    onStart: (() => unknown) | undefined,
  ) {
    this.supervisor = new Supervisor(this, source, onStart);
  }

  get closed(): boolean {
    return this.supervisor.closed;
  }

  /**
   * Throws if the client cannot take a call. Two kinds of call may go on even while it closes:
   * those of a callback that the host is waiting for, and those that were chained earlier.
   */
  checkUsable(member: string): void {
    const { notReady, closed, hasUnreportedLoss } = this.supervisor;
    if (!notReady && !closed && !hasUnreportedLoss) return;
    if (this.#frame() || this.queue.filling) return;
    const error = this.supervisor.takeErrorForCall(member);
    if (error) throw error;
  }

  /** Reserves a position in the queue that the running code's calls go through. */
  reserve(): Reservation {
    return (this.#frame()?.queue ?? this.queue).reserve();
  }

  /**
   * Sends a request when its turn comes, and returns its promise. Throws if it is past a limit.
   */
  submit(request: Request, options?: CallOptions): Promise<unknown> {
    if (!request.isCleanup) this.#checkLimits(request);
    if (this.outstanding++ === 0) holdProcess();
    if (this.outstanding <= MOST_CALLS_WITH_STACK) request.callSite = new Error();
    this.#outstandingBytes += request.context.bytes;
    request.onSettled = this.#onSettled;
    const timeoutMs = options?.timeoutMs ?? this.timeoutMs;
    if ((timeoutMs !== undefined || options?.signal) && !request.isCleanup) {
      this.#watchDeadline(request, timeoutMs, options?.signal);
    }

    const currentFrame = CallbackFrame.current();
    request.frame = currentFrame;
    const frame = currentFrame?.find(this);
    const { session } = this.supervisor;
    if (frame) {
      request.call.within = frame.within;
      frame.queue.add({ send: () => frame.session.send(request) });
    } else if (session && (this.queue.clear || (request.isThreadSafe && !this.supervisor.starting))) {
      session.send(request);
    } else {
      this.queue.add({
        send: () => this.supervisor.session?.send(request),
        reject: (createError) => request.fail(createError()),
      });
    }
    return request.promise;
  }

  runCallback(session: Session, invoke: Invoke, blobs: readonly Uint8Array[]): void {
    answerInvocation(session, invoke, blobs);
  }

  reportError(error: unknown): void {
    this.lifecycle.emitError(error);
  }

  /** The frame of this client's callback, if the running code is inside one. */
  #frame(): CallbackFrame | undefined {
    return CallbackFrame.current()?.find(this);
  }

  readonly #onSettled = (request: Request): void => {
    this.#outstandingBytes -= request.context.bytes;
    if (--this.outstanding === 0) releaseProcess();
  };

  #checkLimits({ context: { member, bytes } }: Request): void {
    const { maxQueuedCalls, maxQueuedBytes } = this.limits;
    if (this.outstanding >= maxQueuedCalls) {
      throw limitError(
        member,
        'the number of unanswered calls',
        'maxQueuedCalls',
        maxQueuedCalls,
        this.outstanding + 1,
      );
    }
    const total = this.#outstandingBytes + bytes;
    if (total > maxQueuedBytes) {
      throw limitError(member, 'the size of the unanswered calls', 'maxQueuedBytes', maxQueuedBytes, total);
    }
  }

  /** Cancels the request when its deadline passes or its signal aborts. */
  #watchDeadline(request: Request, timeoutMs: number | undefined, signal: AbortSignal | undefined): void {
    const { member } = request.context;
    const cancel = (code: 'timeout' | 'aborted', what: string, cause?: unknown): void => {
      const started = request.session ? undefined : false;
      request.fail(new OutriggerError(code, `${member} ${what}.`, { member, cause, started }));
      request.session?.post({ $case: 'cancel', value: request.call.id });
      this.supervisor.watchCancelledCall(request);
    };
    const abort = (): void => cancel('aborted', 'was aborted', signal?.reason);
    const unwatch = signal && watchSignal(signal, abort);
    const timer =
      timeoutMs === undefined || timeoutMs > LONGEST_TIMER_MS
        ? undefined
        : setTimeout(cancel, timeoutMs, 'timeout', `did not finish within ${timeoutMs} ms`);
    request.onSettled = () => {
      clearTimeout(timer);
      unwatch?.();
      this.#onSettled(request);
    };
    if (signal?.aborted) abort();
  }
}

/**
 * The client that a handle belongs to. The layers below know it only by narrow interfaces, but
 * every session's client is a `Dispatcher`.
 */
export function dispatcherOf(state: HandleState): Dispatcher {
  return state.session.client as Dispatcher;
}
