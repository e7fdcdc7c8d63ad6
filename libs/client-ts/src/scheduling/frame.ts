import { AsyncLocalStorage } from 'node:async_hooks';
import type { Session } from '../session/session.js';
import { Lane } from './lane.js';

const storage = new AsyncLocalStorage<Frame>();
let openFrames = 0;
let resting = true;

/**
 * User code that a host is waiting for: a callback, or `onStart`. The calls that it makes, also after an `await`,
 * bypass the client's main lane, where they would wait for that same code to end.
 */
export class Frame {
  readonly lane = new Lane();
  #open = true;

  constructor(
    readonly session: Session,
    /** The invocation's id; 0 for `onStart`. */
    readonly within: number,
    /** The frame that made the call which led here. It may be another client's. */
    readonly parent: Frame | undefined,
  ) {
    openFrames++;
  }

  /** The frame of the running code, whichever client's it is. */
  static current(): Frame | undefined {
    return openFrames === 0 ? undefined : storage.getStore();
  }

  /** This frame or the nearest above it that is open and is this client's. */
  find(client: object): Frame | undefined {
    return this.#open && this.session.client === client ? this : this.parent?.find(client);
  }

  run<TResult>(code: () => TResult): TResult {
    return storage.run(this, code);
  }

  close(): void {
    this.#open = false;
    if (--openFrames > 0 || !resting) return;
    // Tracking context slows every promise in the process, so it is switched off between bursts of callbacks.
    resting = false;
    setTimeout(() => {
      resting = true;
      if (openFrames === 0) storage.disable();
    }, 10).unref();
  }
}
