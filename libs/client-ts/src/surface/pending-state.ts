import type { CallOptions } from '../api/options.js';
import type { Dispatcher } from '../client/dispatcher.js';
import { handleOf } from '../session/handle-state.js';
import { NULL } from '../values/encode-handle.js';
import type { Encoded, Outgoing } from '../values/outgoing.js';

export const PENDING = Symbol('outrigger.pending');

/** Pending objects that nothing waits on. Each has until the event loop's next turn to be used again, or awaited. */
const idle = new Set<PendingState>();

/** A call's result that may be an object, from the call until the user awaits it or has finished chaining on it. */
export class PendingState {
  /** Set before any chained call is made. */
  value: unknown;
  readonly promise: Promise<unknown>;
  /** It holds one claim on its result, if that is a handle. */
  claims = true;
  #awaited = false;
  #dependents = 0;
  #onDetach?: (() => void)[];

  constructor(
    readonly client: Dispatcher,
    /** What it is the result of, for messages. */
    readonly member: string,
    /** The bounds that calls chained on it inherit. */
    readonly options: CallOptions | undefined,
    /** It waits on a task rather than on the library thread, so later calls must not queue behind it. */
    private detached: boolean,
    start: (state: PendingState) => Promise<unknown>,
  ) {
    this.promise = start(this).then((value) => {
      this.value = value;
      return value;
    });
  }

  /** Releases the results that were only chained on, and are not in use now. */
  static releaseIdle(): void {
    for (const pending of idle) pending.#release();
    idle.clear();
  }

  /** The result, for the user to keep. */
  keep(): Promise<unknown> {
    const state = this.#awaited || this.claims ? undefined : handleOf(this.value);
    if (state) state.claims++;
    this.#awaited = true;
    return this.promise;
  }

  /** Keeps the result from being released until the matching `finishUse`. */
  use(): void {
    this.#dependents++;
  }

  finishUse(): void {
    if (--this.#dependents > 0 || this.#awaited || !this.claims) return;
    if (idle.size === 0) setImmediate(PendingState.releaseIdle);
    idle.add(this);
  }

  detach(): void {
    this.detached = true;
    for (const listener of this.#onDetach?.splice(0) ?? []) listener();
  }

  whenDetached(listener: () => void): void {
    if (this.detached) listener();
    else this.#onDetach = [...(this.#onDetach ?? []), listener];
  }

  #release(): void {
    const state = this.#dependents > 0 || this.#awaited ? undefined : handleOf(this.value);
    if (!state) return;
    this.claims = false;
    state.session.handles.unclaim(state);
  }
}

export function pendingOf(value: unknown): PendingState | undefined {
  return (value as { [PENDING]?: PendingState } | null | undefined)?.[PENDING];
}

/** Encodes a pending object's result if it has settled. Otherwise attaches it, so that the call is made again later. */
export function standIn(pending: PendingState, outgoing: Outgoing, encode: (value: unknown) => Encoded): Encoded {
  if (outgoing.settled?.includes(pending)) return encode(pending.value);
  outgoing.attachments.push({ kind: 'pending', pending });
  return NULL;
}
