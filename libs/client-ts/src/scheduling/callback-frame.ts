import { AsyncLocalStorage } from 'node:async_hooks';
import type { Session } from '../session/session.js';
import { CallQueue } from './call-queue.js';

const storage = new AsyncLocalStorage<CallbackFrame>();
let openFrames = 0;
/** Whether the timer that switches context tracking off is running. */
let disableScheduled = false;

/**
 * One run of user code that a host is waiting for: a callback, or `onStart`.
 *
 * The calls that this code makes, even after an `await`, go through the frame's own queue. In the
 * client's main queue they would wait for that same code to end, which is a deadlock.
 */
export class CallbackFrame {
  readonly queue = new CallQueue();
  #open = true;

  constructor(
    readonly session: Session,
    /** The id of the host's `Invoke` message, or 0 for `onStart`. */
    readonly within: number,
    /** The frame that made the call which led here. It may be another client's. */
    readonly parent: CallbackFrame | undefined,
  ) {
    openFrames++;
  }

  /** The frame of the running code, whichever client's it is. */
  static current(): CallbackFrame | undefined {
    return openFrames === 0 ? undefined : storage.getStore();
  }

  /**
   * The nearest frame, among this one and its ancestors, that is still open and belongs to this
   * client.
   */
  find(client: object): CallbackFrame | undefined {
    return this.#open && this.session.client === client ? this : this.parent?.find(client);
  }

  /** Runs `code` with this as the current frame. */
  run<TResult>(code: () => TResult): TResult {
    return storage.run(this, code);
  }

  close(): void {
    this.#open = false;
    if (--openFrames > 0 || disableScheduled) return;
    // Tracking context slows every promise in the process, so it is switched off between bursts of
    // callbacks.
    disableScheduled = true;
    setTimeout(() => {
      disableScheduled = false;
      if (openFrames === 0) storage.disable();
    }, 10).unref();
  }
}
