import type { Handle, TypeRef } from '../generated/outrigger/v1/value.js';
import { HANDLE, type HandleEnding, HandleState } from './handle-state.js';
import type { Session } from './session.js';

/** Makes the object for a new handle of these types. */
export type HandleFactory = (types: readonly TypeRef[]) => object;

const collector = new FinalizationRegistry<HandleState>((state) => state.session.handles.release(state));

/** A session's handles: one object for each id, for as long as the user can reach it. */
export class HandleTable {
  readonly #session: Session;
  readonly #create: HandleFactory;
  readonly #states = new Map<number, HandleState>();

  constructor(session: Session, create: HandleFactory) {
    this.#session = session;
    this.#create = create;
  }

  receive({ id, types }: Handle): object {
    let state = this.#states.get(id);
    let object = state?.object.deref();
    if (!state || !object) {
      // An object that was collected, but not yet finalized, still releases its own count.
      object = this.#create(types);
      state = new HandleState(this.#session, id, types, new WeakRef(object));
      Object.defineProperty(object, HANDLE, { value: state });
      this.#states.set(id, state);
      collector.register(object, state);
    }
    state.sends++;
    state.claims++;
    return object;
  }

  /** Notes that the host has ended this handle, or is about to. */
  end(id: number, ending: HandleEnding): void {
    const state = this.#states.get(id);
    if (state) state.ending = ending;
    this.#states.delete(id);
  }

  /** Gives back a result that never reached the user. */
  unclaim(state: HandleState): void {
    if (--state.claims === 0) this.release(state);
  }

  release(state: HandleState): void {
    if (state.ending) return;
    state.ending = 'chained';
    if (this.#states.get(state.id) === state) this.#states.delete(state.id);
    this.#session.post({ $case: 'release', value: { id: state.id, count: state.sends } });
  }
}
