import type { CallOptions, ConnectOptions, LaunchOptions, PoolOptions } from './options.js';
import type { OutriggerError } from './outrigger-error.js';

/** What a client has in its host, as the host counts it. */
export interface Stats {
  handles: number;
  callbacks: number;
  subscriptions: number;
}

/** A client's lifecycle events, and their arguments. */
export interface ClientEvents {
  /** A new host is ready, and `onStart` has run. */
  start: [host: { pid: number }];
  /** The host died, or the connection to it was lost. */
  crash: [error: OutriggerError];
  /** The client has closed. */
  close: [];
  /**
   * A callback threw while no call was in progress. With no listener, it becomes a process warning.
   */
  error: [error: unknown];
}

/** What a client and a pool both add to the library's own members. */
export interface Connection extends AsyncDisposable {
  /**
   * Waits briefly for calls in progress, releases all that the client owns, and ends a launched
   * host.
   */
  $close(): Promise<void>;
  $stats(): Promise<Stats>;
  /**
   * Replaces a launched host, which loads the library afresh; or connects again. Old handles
   * reject.
   */
  $reload(): Promise<void>;
  /** A view whose calls, and those chained on them, have this signal or deadline. */
  $with(options: CallOptions): this;
  /** Listens to a lifecycle event. Returns the function that stops listening. */
  $on<TEvent extends keyof ClientEvents>(event: TEvent, listener: (...args: ClientEvents[TEvent]) => void): () => void;
}

/** What a client of one host adds to the library's own members. */
export interface Client extends Connection {
  /** The process id of the host, or of the last one if there is none now. */
  readonly $pid: number;
}

/** Spreads calls over several hosts. A call that is given a handle goes to that handle's host. */
export interface Pool<TClient> extends Connection {
  /** A client for each host. */
  readonly $members: readonly TClient[];
  /** Runs `work` with the least busy member, which other calls avoid meanwhile. */
  $pin<TResult>(work: (member: TClient) => TResult | PromiseLike<TResult>): Promise<TResult>;
}

/** The functions of a binding. `TLibrary` has the library's own members. */
export interface Binding<TLibrary, TClient = TLibrary & Client> {
  /** Starts a host for this library as a child process. */
  launch(options?: LaunchOptions<TClient>): Promise<TClient>;
  /** Connects to a served host, at `unix:PATH` or `HOST:PORT`. */
  connect(address: string, options?: ConnectOptions<TClient>): Promise<TClient>;
  /** Starts, or connects to, several hosts. */
  pool(options?: PoolOptions<TClient>): Promise<TLibrary & Pool<TClient>>;
}

/** What a synchronous client adds to the library's own members. */
export interface SyncClient extends Omit<Client, '$stats' | '$with'> {
  $stats(): Stats;
  /** A view whose calls have this signal or deadline. */
  $with(options: CallOptions): this;
}

/** The functions of a binding's `sync.js`. Their clients' calls return values, and not promises. */
export type SyncBinding<TLibrary, TClient = TLibrary & SyncClient> = Omit<Binding<TLibrary, TClient>, 'pool'>;
