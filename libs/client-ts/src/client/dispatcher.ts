import type { CallOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Catalog } from '../contract/catalog.js';
import type { Limits } from '../generated/outrigger/v1/host.js';
import { Frame } from '../scheduling/frame.js';
import { holdAlive, letGo } from '../scheduling/keep-alive.js';
import { Lane, type Place } from '../scheduling/lane.js';
import { watchSignal } from '../scheduling/watch-signal.js';
import { limitError } from '../session/failure.js';
import type { HandleFactory } from '../session/handle-table.js';
import type { Request } from '../session/request.js';
import type { HostSource } from './host-source.js';
import { Lifecycle } from './lifecycle.js';
import { Supervisor } from './supervisor.js';

/** Noting the caller's stack costs more than the rest of a call. It only shows in a burst, so there it is left out. */
const MOST_CALLS_WITH_STACK = 8;

const LONGEST_TIMER_MS = 2 ** 31 - 1;

/** The inside of a client: it sends calls in the right lane, within the limits and their deadlines. */
export class Dispatcher {
  readonly lifecycle = new Lifecycle();
  readonly supervisor: Supervisor;
  readonly lane = new Lane(() => this.supervisor.admits());
  /** The limits of the last host. A call can only be made once there has been one. */
  limits!: Limits;
  /** The calls that have not settled. */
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

  /** Throws if the client can take no call. A callback that the host is waiting for may go on while it closes. */
  checkUsable(member: string): void {
    const { troubled, closed, hasNews } = this.supervisor;
    if (!troubled && !closed && !hasNews) return;
    const refusal = this.#frame() || this.lane.filling ? undefined : this.supervisor.refusal(member);
    if (refusal) throw refusal;
  }

  /** Holds a place among the calls of the running code. */
  reserve(): Place {
    return (this.#frame()?.lane ?? this.lane).reserve();
  }

  /** Throws if the request is past a limit. `jumpsQueue` sends it ahead of calls that must wait. */
  submit(request: Request, options?: CallOptions, jumpsQueue = false): Promise<unknown> {
    if (!request.cleansUp) this.#checkLimits(request);
    if (this.outstanding++ === 0) holdAlive();
    if (this.outstanding <= MOST_CALLS_WITH_STACK) request.site = new Error();
    this.#outstandingBytes += request.outgoing.bytes;
    request.onSettled = this.#onSettled;
    const timeoutMs = options?.timeoutMs ?? this.timeoutMs;
    if ((timeoutMs !== undefined || options?.signal) && !request.cleansUp) {
      this.#bound(request, timeoutMs, options?.signal);
    }

    request.frame = Frame.current();
    const frame = request.frame?.find(this);
    const { session } = this.supervisor;
    if (frame) {
      request.call.within = frame.within;
      frame.lane.add({ take: () => frame.session.send(request) });
    } else if (session && (this.lane.clear || (jumpsQueue && !this.supervisor.starting))) {
      session.send(request);
    } else {
      this.lane.add({ take: () => this.supervisor.session?.send(request), refuse: (error) => request.fail(error()) });
    }
    return request.promise;
  }

  #frame(): Frame | undefined {
    return Frame.current()?.find(this);
  }

  readonly #onSettled = (request: Request): void => {
    this.#outstandingBytes -= request.outgoing.bytes;
    if (--this.outstanding === 0) letGo();
  };

  #checkLimits({ outgoing: { member, bytes } }: Request): void {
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

  #bound(request: Request, timeoutMs: number | undefined, signal: AbortSignal | undefined): void {
    const { member } = request.outgoing;
    const cancel = (code: 'timeout' | 'aborted', what: string, cause?: unknown): void => {
      const started = request.session ? undefined : false;
      request.fail(new OutriggerError(code, `${member} ${what}.`, { member, cause, started }));
      request.session?.post({ $case: 'cancel', value: request.call.id });
      this.supervisor.suspect(request);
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
