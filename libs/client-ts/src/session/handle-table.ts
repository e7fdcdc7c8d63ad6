import type { Handle, TypeRef } from '../generated/outrigger/v1/value.js';
import type { HandleLifetimes, HandleSession } from '../values/handle-state.js';
import { type HandleEnding, HandleState } from '../values/handle-state.js';
import type { MessageSender } from './request.js';

/** Makes the object for a new handle. One that the user never sees is made in a quicker way. */
export type HandleFactory = (state: HandleState, isHidden?: boolean) => object;

/** The session of a handle table, which is told to send releases. */
type TableSession = HandleSession & MessageSender;

/** Releases a handle when its object has been garbage collected. */
const collector = new FinalizationRegistry<HandleState>((state) => state.session.handles.release(state));

/** A larger block might not be had, and this is already enough to start a collection. */
const MOST_BALLAST_BYTES = 256 * 1024 * 1024;

/**
 * For each handle that holds much of the host's memory, a block of the same size. V8 counts it when it
 * decides to collect. It is never touched, so it takes addresses and no memory.
 */
const ballast = new WeakMap<object, Buffer>();

/** A session's handles: one object for each id, for as long as the user can reach it. */
export class HandleTable implements HandleLifetimes {
  readonly #session: TableSession;
  readonly #create: HandleFactory;
  readonly #states = new Map<number, HandleState>();

  constructor(session: TableSession, create: HandleFactory) {
    this.#session = session;
    this.#create = create;
  }

  /**
   * Returns the object for a handle that the host has sent, and counts that send. If `isChained`, the
   * receiver must later call `dropUserRef` or `leaveToCollector`.
   */
  receive({ id, types }: Handle, isChained = false): object {
    let state = this.#states.get(id);
    let object = objectOf(state);
    if (!state || !object) {
      // If an earlier object for this id was collected but is not finalized yet, it has a state of
      // its own, and will still release its own count.
      state = new HandleState(this.#session, id, types);
      object = this.#create(state);
      state.chainedObject = object;
      this.#states.set(id, state);
    }
    if (!isChained) this.leaveToCollector(state);
    state.sends++;
    state.userRefs++;
    return object;
  }

  /** Has a handle released when its object is garbage collected. */
  leaveToCollector(state: HandleState): void {
    const object = state.chainedObject;
    if (!object) return;
    state.chainedObject = undefined;
    state.object = new WeakRef(object);
    collector.register(object, state);
  }

  /** An object for a handle that the host has yet to send. It is in no table, and is never released. */
  standIn(id: number, types: readonly TypeRef[]): object {
    return this.#create(new HandleState(this.#session, id, types), true);
  }

  /** Notes how many bytes the host frees when this handle ends. */
  weigh(id: number, bytes: number): void {
    const object = objectOf(this.#states.get(id));
    if (object) ballast.set(object, Buffer.allocUnsafeSlow(Math.min(bytes, MOST_BALLAST_BYTES)));
  }

  /** Notes that the host has ended this handle, or is about to. */
  end(id: number, ending: HandleEnding): void {
    const state = this.#states.get(id);
    if (state) state.ending = ending;
    ballast.delete(objectOf(state) ?? this);
    this.#states.delete(id);
  }

  /** Drops one reference that never reached the user. With the last one, the handle is released. */
  dropUserRef(state: HandleState): void {
    if (--state.userRefs === 0) this.release(state);
    else this.leaveToCollector(state);
  }

  /** Tells the host that the client is done with every send of this handle so far. */
  release(state: HandleState): void {
    if (state.ending) return;
    state.ending = 'chained';
    state.chainedObject = undefined;
    if (this.#states.get(state.id) === state) this.#states.delete(state.id);
    this.#session.post({ $case: 'release', value: { id: state.id, count: state.sends } });
  }
}

function objectOf(state: HandleState | undefined): object | undefined {
  return state?.chainedObject ?? state?.object?.deref();
}
