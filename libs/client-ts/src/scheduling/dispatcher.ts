import type { CallOptions } from '../api/options.js';
import type { Catalog } from '../contract/catalog.js';
import { holdProcess, releaseProcess } from '../event-loop/hold-process.js';
import type { Invoke, Limits } from '../generated/outrigger/v1/host.js';
import { captureCallSite } from '../session/caller-stack.js';
import type { HandleFactory } from '../session/handle-table.js';
import type { Request } from '../session/request.js';
import type { Session } from '../session/session.js';
import type { HandleState } from '../values/handle-state.js';
import { limitError } from '../values/limit-error.js';
import { answerInvocation } from './answer-invocation.js';
import { sendAndWait } from './blocking-call.js';
import { CallQueue, type Reservation } from './call-queue.js';
import { CallbackFrame } from './callback-frame.js';
import { watchDeadline } from './deadline.js';
import { Detour } from './detour.js';
import type { HostSource } from './host-source.js';
import { Lifecycle } from './lifecycle.js';
import type { SupervisedClient } from './supervisor.js';
import { Supervisor } from './supervisor.js';

/** With more calls than this outstanding, they are a burst, and their callers' stacks are not captured. */
const MOST_CALLS_WITH_STACK = 8;

const NO_OPTIONS: CallOptions = {};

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
    readonly isSync: boolean,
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
    this.#admit(request);
    this.watchDeadline(request, options);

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

  /** Sends a linked call at once, since its turn has come. Returns false if it would pass a limit. */
  submitLinked(request: Request): boolean {
    const { maxQueuedCalls, maxQueuedBytes } = this.limits;
    if (this.outstanding >= maxQueuedCalls || this.#outstandingBytes + request.context.bytes > maxQueuedBytes) {
      return false;
    }
    this.#admit(request);
    // If what it depends on fails too, that failure is the one reported.
    request.mayGoUnheard = true;
    this.supervisor.session?.send(request);
    return true;
  }

  /** Sends a request and blocks until it has settled. Returns its result, or throws its error. */
  run(request: Request, options?: CallOptions): unknown {
    if (!request.isCleanup) this.#checkLimits(request);
    const currentFrame = CallbackFrame.current();
    const frame = currentFrame?.find(this);
    request.blocks = true;
    request.frame = currentFrame;
    request.call.within = frame?.within ?? 0;
    const session = frame?.session ?? this.supervisor.sessionToBlockOn(request);
    sendAndWait(this.supervisor, session, request, this.#optionsFor(request, options));
    return request.outcome();
  }

  /** Cancels a request that has not settled when its deadline passes or its signal aborts. */
  watchDeadline(request: Request, options: CallOptions | undefined): void {
    const effective = this.#optionsFor(request, options);
    if (effective !== NO_OPTIONS && !request.settled) watchDeadline(this.supervisor, request, effective);
  }

  runCallback(session: Session, invoke: Invoke, blobs: readonly Uint8Array[]): void {
    if (invoke.callback === 0) Detour.start(session, invoke);
    else answerInvocation(session, invoke, blobs);
  }

  reportError(error: unknown): void {
    this.lifecycle.emitError(error);
  }

  /** The frame of this client's callback, if the running code is inside one. */
  #frame(): CallbackFrame | undefined {
    return CallbackFrame.current()?.find(this);
  }

  /** Counts a request as outstanding until it settles. */
  #admit(request: Request): void {
    if (this.outstanding++ === 0) holdProcess();
    this.#outstandingBytes += request.context.bytes;
    if (this.outstanding <= MOST_CALLS_WITH_STACK) request.callSite = captureCallSite();
    request.onSettled = this.#onSettled;
  }

  #optionsFor(request: Request, options: CallOptions | undefined): CallOptions {
    const timeoutMs = options?.timeoutMs ?? this.timeoutMs;
    if ((timeoutMs === undefined && !options?.signal) || request.isCleanup) return NO_OPTIONS;
    return { timeoutMs, signal: options?.signal };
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
}

/**
 * The client that a handle belongs to. The layers below know it only by narrow interfaces, but
 * every session's client is a `Dispatcher`.
 */
export function dispatcherOf(state: HandleState): Dispatcher {
  return state.session.client as Dispatcher;
}
