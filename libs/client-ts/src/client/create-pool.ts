import type { Client, Pool, Stats } from '../api/client.js';
import type { CallOptions } from '../api/options.js';
import { mergeOptions } from '../surface/view.js';
import type { PoolMembers } from './balancer.js';
import { Balancer } from './balancer.js';
import { clientFacade, type LoadedBinding, libraryFacade, statsOf } from './create-client.js';

/**
 * Starts every member, and returns the object that the user gets. If one member cannot start, the
 * others are closed.
 */
export async function createPool(binding: LoadedBinding, members: PoolMembers): Promise<Pool<Client>> {
  const pool = poolFacade(binding, new Balancer(members));
  try {
    await Promise.all(members.map(({ dispatcher }) => dispatcher.supervisor.start()));
  } catch (error) {
    await pool.$close();
    throw error;
  }
  // A member that has lost its host gets no calls, since the others take them. So it cannot wait
  // for a call to start its next host.
  for (const { dispatcher } of members) dispatcher.supervisor.replacesAtOnce = true;
  return pool;
}

/** The object that the user gets for a pool, or for a view of one that has `options`. */
function poolFacade(binding: LoadedBinding, balancer: Balancer, options?: CallOptions): Pool<Client> {
  const dispatchers = balancer.members.map(({ dispatcher }) => dispatcher);
  const facades = new Map(
    balancer.members.map(({ dispatcher, facade }) => [
      dispatcher,
      options ? clientFacade(binding, dispatcher, options) : facade,
    ]),
  );
  const $close = async (): Promise<void> => {
    await Promise.all(dispatchers.map(({ supervisor }) => supervisor.close()));
  };
  return libraryFacade<Pool<Client>>(
    binding,
    { route: (args) => balancer.route(args), options },
    {
      $members: Object.freeze([...facades.values()]),
      $pin: (work) => balancer.pin((member) => work(facades.get(member) as Client)),
      $close,
      [Symbol.asyncDispose]: $close,
      // Members reload one at a time, so that the others go on serving.
      $reload: async () => {
        for (const { supervisor } of dispatchers) await supervisor.reload();
      },
      $stats: async () => {
        const all = await Promise.all(dispatchers.map((member) => statsOf(member, options)));
        return all.reduce(addStats);
      },
      $with: (more) => poolFacade(binding, balancer, mergeOptions(options, more)),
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
