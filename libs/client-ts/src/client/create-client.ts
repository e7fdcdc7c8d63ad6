import type { Client, Stats } from '../api/client.js';
import type { CallOptions, ClientOptions } from '../api/options.js';
import type { Catalog } from '../contract/catalog.js';
import { Operation } from '../generated/outrigger/v1/host.js';
import type { HandleFactory } from '../session/handle-table.js';
import { allocate } from '../surface/memory-methods.js';
import { operate } from '../surface/operate.js';
import { PendingState } from '../surface/pending-state.js';
import type { Context, Scope } from '../surface/scope.js';
import { mergeOptions } from '../surface/view.js';
import { Dispatcher } from './dispatcher.js';
import type { HostSource } from './host-source.js';

/** What all clients of one binding share. */
export interface Library {
  readonly catalog: Catalog;
  readonly root: Scope;
  readonly createHandle: HandleFactory;
}

/** A client's inside, and the face that the user gets. It has no host until `dispatcher.supervisor.start()`. */
export interface ClientParts {
  readonly dispatcher: Dispatcher;
  readonly face: Client;
}

export function createClient(library: Library, source: HostSource, options: ClientOptions<Client>): ClientParts {
  const { onStart } = options;
  const { timeoutMs } = mergeOptions(undefined, { timeoutMs: options.timeoutMs });
  const dispatcher = new Dispatcher(
    library.catalog,
    library.createHandle,
    source,
    timeoutMs,
    onStart && (() => onStart(face)),
  );
  const face = clientFace(library, dispatcher);
  return { dispatcher, face };
}

export function clientFace(library: Library, client: Dispatcher, options?: CallOptions): Client {
  const { supervisor, lifecycle } = client;
  return libraryFace(
    library,
    { route: () => client, options },
    {
      get $pid() {
        return supervisor.pid;
      },
      $close: () => supervisor.close(),
      [Symbol.asyncDispose]: () => supervisor.close(),
      $reload: () => supervisor.reload(),
      $stats: () => statsOf(client, options),
      $with: (more: CallOptions) => clientFace(library, client, mergeOptions(options, more)),
      $on: lifecycle.on.bind(lifecycle),
    },
  );
}

/** The library's own members and `$alloc`, with `extras` beside them. */
export function libraryFace<TExtras extends object>(library: Library, context: Context, extras: TExtras): TExtras {
  const $alloc = (type: unknown, count?: unknown): object =>
    allocate({ client: context.route([]), options: context.options }, type, count);
  return Object.defineProperties(library.root.create(context), {
    ...Object.getOwnPropertyDescriptors(extras),
    ...(library.catalog.contract.library?.$case === 'native' && { $alloc: { value: $alloc } }),
  }) as TExtras;
}

export function statsOf(client: Dispatcher, options: CallOptions | undefined): Promise<Stats> {
  // What a finished chain used would otherwise be counted until the event loop's next turn.
  PendingState.releaseIdle();
  return operate({ client, options }, '$stats', Operation.STATS) as Promise<Stats>;
}
