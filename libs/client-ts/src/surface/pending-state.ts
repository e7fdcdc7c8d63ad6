import type { CallOptions } from '../api/options.js';
import type { Dispatcher } from '../scheduling/dispatcher.js';
import type { Request } from '../session/request.js';
import { handleOf } from '../values/handle-state.js';
import type { PendingValue } from '../values/pending-value.js';
import { pendingValueOf } from '../values/pending-value.js';
import type { CallPlan } from './call-plan.js';

/** A call that has been submitted, with the overload that it runs. */
export interface SentCall {
  readonly request: Request;
  readonly plan: CallPlan;
}

/**
 * Pending objects that no chained call is using. Each has until the event loop's next turn to be
 * used again or awaited, and is then released.
 */
let idle: PendingState[] = [];

/**
 * The state behind a pending object: the result of a call that may be a handle.
 *
 * A user can chain calls on it and await only the last, as in `await doc.Root().Name()`. The
 * handles in between never reach the user, so this class releases them when the chain ends.
 */
export class PendingState implements PendingValue {
  /** The result. It is set before any chained call is made. */
  value: unknown;
  hasArrived = false;
  /** The call that gives the result, from when that is known until the result arrives. */
  source?: SentCall;
  readonly promise: Promise<unknown>;
  /** Whether it still holds one of the `userRefs` of its result, if that is a handle. */
  holdsUserRef = true;
  #awaited = false;
  /** How many chained calls are using the result. */
  #dependents = 0;
  #onDetach?: (() => void)[];

  constructor(
    readonly client: Dispatcher,
    /** What it is the result of, for messages. */
    readonly member: string,
    /** The signal and the deadline that calls chained on it inherit. */
    readonly options: CallOptions | undefined,
    /**
     * Whether it waits on a task rather than on the library thread. Later calls must then not queue
     * behind it.
     */
    private detached: boolean,
    start: () => Promise<unknown>,
  ) {
    this.promise = start().then((value) => {
      this.value = value;
      this.hasArrived = true;
      if (this.source) this.source.plan.lastResult.types = handleOf(value)?.types;
      this.source = undefined;
      this.#onDetach = undefined;
      if (this.#awaited || this.#dependents === 0) this.#leaveToCollector();
      return value;
    });
  }

  /** Releases the results that were only chained on, and are not in use now. */
  static releaseIdle(): void {
    const all = idle;
    idle = [];
    for (const pending of all) pending.#release();
  }

  /** Hands the result to the user, who has awaited it. It is then not released with the chain. */
  keep(): Promise<unknown> {
    const state = this.#awaited || this.holdsUserRef ? undefined : handleOf(this.value);
    if (state) state.userRefs++;
    this.#awaited = true;
    this.#leaveToCollector();
    return this.promise;
  }

  /** Keeps the result from being released until the matching `finishUse`. */
  use(): void {
    this.#dependents++;
  }

  /** Ends one use. After the last, the result is released unless the user awaits it in time. */
  finishUse(): void {
    if (--this.#dependents > 0 || this.#awaited || !this.holdsUserRef) return;
    if (idle.length === 0) setImmediate(PendingState.releaseIdle);
    idle.push(this);
  }

  /** Notes that the result turns out to wait on a task or on another client. */
  detach(): void {
    this.detached = true;
    for (const listener of this.#onDetach?.splice(0) ?? []) listener();
  }

  /** Calls `listener` once the result is detached, which may be at once. */
  whenDetached(listener: () => void): void {
    if (this.detached) listener();
    else if (this.#onDetach) this.#onDetach.push(listener);
    else if (!this.hasArrived) this.#onDetach = [listener];
  }

  #leaveToCollector(): void {
    const state = handleOf(this.value);
    state?.session.handles.leaveToCollector(state);
  }

  #release(): void {
    const state = this.#dependents > 0 || this.#awaited || !this.holdsUserRef ? undefined : handleOf(this.value);
    if (!state) return;
    this.holdsUserRef = false;
    state.session.handles.dropUserRef(state);
  }
}

/** The state of a pending object. It is undefined for any other value. */
export function pendingOf(value: unknown): PendingState | undefined {
  return pendingValueOf(value) as PendingState | undefined;
}
