import { Cell } from '../api/ref.js';
import { CallbackFrame } from '../scheduling/callback-frame.js';
import type { Dispatcher } from '../scheduling/dispatcher.js';
import { pendingOf } from '../surface/pending-state.js';
import { handleOf } from '../values/handle-state.js';
import { isPlainObject } from '../values/is-plain-object.js';
import type { ClientParts } from './create-client.js';

/** The clients of a pool. There is at least one. */
export type PoolMembers = readonly [ClientParts, ...ClientParts[]];

/** How deep in an argument a handle is looked for. */
const SEARCH_DEPTH = 4;

/**
 * What each pin adds to a member's load. A pinned member is then only chosen when all are pinned.
 */
const PINNED_LOAD = 1e9;

/** What it adds to a member's load that its host is not ready. That outweighs any pins. */
const NOT_READY_LOAD = PINNED_LOAD * PINNED_LOAD;

/** Chooses which member of a pool takes a call. */
export class Balancer {
  /** How many `$pin` calls are running on each member. */
  readonly #pins = new Map<Dispatcher, number>();
  /** The member that wins a tie. It rotates, so that equally busy members take turns. */
  #preferred = 0;

  constructor(readonly members: PoolMembers) {}

  /**
   * A call goes to the member that owns a handle in its arguments. Failing that, a call from a
   * callback goes to the member that is waiting for it, since another member could itself be
   * waiting on that one. Any other call goes to the least busy member.
   */
  route(args: readonly unknown[]): Dispatcher {
    const { members } = this;
    const frame = CallbackFrame.current();
    const waiting = frame && members.find(({ dispatcher }) => frame.find(dispatcher))?.dispatcher;
    const owner = findOwner(args, SEARCH_DEPTH);
    const holder = owner && members.find(({ dispatcher }) => dispatcher === owner)?.dispatcher;
    return holder ?? waiting ?? this.#leastBusy();
  }

  /** Runs `work` with the least busy member, which other calls avoid meanwhile. */
  async pin<TResult>(work: (member: Dispatcher) => TResult | PromiseLike<TResult>): Promise<TResult> {
    const member = this.#leastBusy();
    this.#pins.set(member, this.#pinsOf(member) + 1);
    try {
      return await work(member);
    } finally {
      this.#pins.set(member, this.#pinsOf(member) - 1);
    }
  }

  #leastBusy(): Dispatcher {
    const { members } = this;
    this.#preferred = (this.#preferred + 1) % members.length;
    let best = (members[this.#preferred] ?? members[0]).dispatcher;
    for (const { dispatcher } of members) {
      if (this.#loadOf(dispatcher) < this.#loadOf(best)) best = dispatcher;
    }
    return best;
  }

  #loadOf(member: Dispatcher): number {
    const { notReady, hasUnreportedLoss } = member.supervisor;
    // A member with a crash to report is not avoided, so that some call reports it.
    const notReadyLoad = notReady && !hasUnreportedLoss ? NOT_READY_LOAD : 0;
    return member.outstanding + (PINNED_LOAD * this.#pinsOf(member) + notReadyLoad);
  }

  #pinsOf(member: Dispatcher): number {
    return this.#pins.get(member) ?? 0;
  }
}

/** The client of the first handle or pending object in a value. */
function findOwner(value: unknown, depth: number): object | undefined {
  if (typeof value !== 'object' && typeof value !== 'function') return undefined;
  const owner = handleOf(value)?.session.client ?? pendingOf(value)?.client;
  if (owner || depth === 0) return owner;
  const isContainer = Array.isArray(value) || value instanceof Cell || isPlainObject(value);
  if (!isContainer) return undefined;
  for (const part of Object.values(value)) {
    const found = findOwner(part, depth - 1);
    if (found) return found;
  }
  return undefined;
}
