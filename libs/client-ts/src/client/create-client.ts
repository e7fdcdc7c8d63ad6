import type { Client, Stats } from '../api/client.js';
import type { CallOptions, ClientOptions } from '../api/options.js';
import type { Catalog } from '../contract/catalog.js';
import { Operation } from '../generated/outrigger/v1/host.js';
import { Dispatcher } from '../scheduling/dispatcher.js';
import type { HostSource } from '../scheduling/host-source.js';
import type { HandleFactory } from '../session/handle-table.js';
import { callOperation } from '../surface/call-operation.js';
import { allocate } from '../surface/memory-access.js';
import { PendingState } from '../surface/pending-state.js';
import type { Scope, ScopeContext } from '../surface/scope.js';
import { mergeOptions } from '../surface/view.js';

/** A binding whose contract has been read. All of the binding's clients share it. */
export interface LoadedBinding {
  readonly catalog: Catalog;
  readonly isSync: boolean;
  readonly root: Scope;
  readonly createHandle: HandleFactory;
}

/**
 * A client's core, and the facade that the user gets. It has no host until
 * `dispatcher.supervisor.start()` is called.
 */
export interface ClientParts {
  readonly dispatcher: Dispatcher;
  readonly facade: Client;
}

/** Creates a client that gets its hosts from `source`. */
export function createClient(binding: LoadedBinding, source: HostSource, options: ClientOptions<Client>): ClientParts {
  const { onStart } = options;
  const { timeoutMs } = mergeOptions(undefined, { timeoutMs: options.timeoutMs });
  const dispatcher = new Dispatcher(
    binding.catalog,
    binding.createHandle,
    binding.isSync,
    source,
    timeoutMs,
    onStart && (() => onStart(facade)),
  );
  const facade = clientFacade(binding, dispatcher);
  return { dispatcher, facade };
}

/** The object that the user gets for a client, or for a view of one that has `options`. */
export function clientFacade(binding: LoadedBinding, client: Dispatcher, options?: CallOptions): Client {
  const { supervisor, lifecycle } = client;
  return libraryFacade(
    binding,
    { route: () => client, options },
    {
      get $pid() {
        return supervisor.pid;
      },
      $close: () => supervisor.close(),
      [Symbol.asyncDispose]: () => supervisor.close(),
      $reload: () => supervisor.reload(),
      $stats: () => statsOf(client, options),
      $with: (more: CallOptions) => clientFacade(binding, client, mergeOptions(options, more)),
      $on: lifecycle.on.bind(lifecycle),
    },
  );
}

/** An object with the library's own members, `$alloc` if the library is native, and `extras`. */
export function libraryFacade<TExtras extends object>(
  binding: LoadedBinding,
  context: ScopeContext,
  extras: TExtras,
): TExtras {
  const $alloc = (type: unknown, count?: unknown): unknown =>
    allocate({ client: context.route([]), options: context.options }, type, count);
  return binding.root.create(context, [], {
    ...Object.getOwnPropertyDescriptors(extras),
    ...(binding.catalog.contract.library?.$case === 'native' && { $alloc: { value: $alloc } }),
  }) as TExtras;
}

/** Implements `$stats`. A synchronous client gets the value in place of the promise. */
export function statsOf(client: Dispatcher, options: CallOptions | undefined): Promise<Stats> {
  // The handles that a finished chain of calls used would otherwise be counted until the event
  // loop's next turn.
  PendingState.releaseIdle();
  return callOperation({ client, options }, '$stats', Operation.STATS) as Promise<Stats>;
}
