import type { Client, Pool, Stats } from '../api/client.js';
import type { CallOptions } from '../api/options.js';
import { Cell } from '../api/ref.js';
import { Frame } from '../scheduling/frame.js';
import { handleOf } from '../session/handle-state.js';
import { pendingOf } from '../surface/pending-state.js';
import { mergeOptions } from '../surface/view.js';
import { isPlainObject } from '../values/is-plain-object.js';
import { type ClientParts, clientFace, type Library, libraryFace, statsOf } from './create-client.js';
import type { Dispatcher } from './dispatcher.js';

type Members = readonly [ClientParts, ...ClientParts[]];

/** How deep in an argument a handle is looked for. */
const SEARCH_DEPTH = 4;

/** A host that is pinned, or being replaced, is only chosen when all are. */
const AVOID = 1e9;

/** Starts every member, and gives the pool's face. If one cannot start, the others are closed. */
export async function createPool(library: Library, members: Members): Promise<Pool<Client>> {
  const pool = poolFace(library, new Balancer(members));
  try {
    await Promise.all(members.map(({ dispatcher }) => dispatcher.supervisor.start()));
  } catch (error) {
    await pool.$close();
    throw error;
  }
  // The others take the calls meanwhile, so no call would come to start the replacement.
  for (const { dispatcher } of members) dispatcher.supervisor.replacesAtOnce = true;
  return pool;
}

/** Chooses the member for a call. */
class Balancer {
  readonly #pins = new Map<Dispatcher, number>();
  #turn = 0;

  constructor(readonly members: Members) {}

  route(args: readonly unknown[]): Dispatcher {
    const frame = Frame.current();
    // A callback that called another member could wait on one that waits on it.
    const waiting = frame && this.members.find(({ dispatcher }) => frame.find(dispatcher))?.dispatcher;
    const owner = ownerOf(args, SEARCH_DEPTH);
    const holder = owner && this.members.find(({ dispatcher }) => dispatcher === owner)?.dispatcher;
    return holder ?? waiting ?? this.#leastBusy();
  }

  async pin<TResult>(work: (member: Dispatcher) => TResult | PromiseLike<TResult>): Promise<TResult> {
    const member = this.#leastBusy();
    const add = (count: number): unknown => this.#pins.set(member, (this.#pins.get(member) ?? 0) + count);
    add(1);
    try {
      return await work(member);
    } finally {
      add(-1);
    }
  }

  /** Among equals it takes turns. A member with a crash to report is not avoided, so that the crash is heard of. */
  #leastBusy(): Dispatcher {
    const { members } = this;
    const load = (member: Dispatcher): number => {
      const { troubled, hasNews } = member.supervisor;
      return member.outstanding + AVOID * ((this.#pins.get(member) ?? 0) + (troubled && !hasNews ? AVOID : 0));
    };
    this.#turn = (this.#turn + 1) % members.length;
    let best = (members[this.#turn] ?? members[0]).dispatcher;
    for (const { dispatcher } of members) if (load(dispatcher) < load(best)) best = dispatcher;
    return best;
  }
}

function ownerOf(value: unknown, depth: number): Dispatcher | undefined {
  if (typeof value !== 'object' && typeof value !== 'function') return undefined;
  const owner = handleOf(value)?.session.client ?? pendingOf(value)?.client;
  if (owner || depth === 0) return owner;
  const parts = Array.isArray(value) || value instanceof Cell || isPlainObject(value) ? Object.values(value) : [];
  for (const part of parts) {
    const found = ownerOf(part, depth - 1);
    if (found) return found;
  }
  return undefined;
}

function poolFace(library: Library, balancer: Balancer, options?: CallOptions): Pool<Client> {
  const dispatchers = balancer.members.map(({ dispatcher }) => dispatcher);
  const faces = new Map(
    balancer.members.map(({ dispatcher, face }) => [
      dispatcher,
      options ? clientFace(library, dispatcher, options) : face,
    ]),
  );
  const $close = async (): Promise<void> => {
    await Promise.all(dispatchers.map(({ supervisor }) => supervisor.close()));
  };
  return libraryFace<Pool<Client>>(
    library,
    { route: (args) => balancer.route(args), options },
    {
      $members: Object.freeze([...faces.values()]),
      $pin: (work) => balancer.pin((member) => work(faces.get(member) as Client)),
      $close,
      [Symbol.asyncDispose]: $close,
      // One at a time, so that the others go on serving.
      $reload: async () => {
        for (const { supervisor } of dispatchers) await supervisor.reload();
      },
      $stats: async () => (await Promise.all(dispatchers.map((member) => statsOf(member, options)))).reduce(addStats),
      $with: (more) => poolFace(library, balancer, mergeOptions(options, more)),
      $on: (event, listener) => {
        const stops = dispatchers.map(({ lifecycle }) => lifecycle.on(event, listener));
        return () => {
          for (const stop of stops) stop();
        };
      },
    },
  );
}

function addStats(a: Stats, b: Stats): Stats {
  return {
    handles: a.handles + b.handles,
    callbacks: a.callbacks + b.callbacks,
    subscriptions: a.subscriptions + b.subscriptions,
  };
}
