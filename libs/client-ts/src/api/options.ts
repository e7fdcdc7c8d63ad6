/** A signal and a deadline for calls. See `$with`. */
export interface CallOptions {
  /** Rejects the call with `aborted`. */
  signal?: AbortSignal;
  /** Rejects the call with `timeout`, this long after it was made. Default: none. */
  timeoutMs?: number;
}

/** What `launch`, `connect` and `pool` all take. */
export interface ClientOptions<TClient = unknown> {
  /** Runs each time the client has a new host, the first included, before any other call. */
  onStart?: (client: TClient) => unknown;
  /** The deadline of each call that has no other. Default: none. */
  timeoutMs?: number;
  /**
   * `false`: everything goes over gRPC. By default calls, callbacks and large values go through
   * shared memory, if the host is launched or is on a Unix socket, and both sides can map it.
   */
  sharedMemory?: boolean;
}

/** How a launched host comes back after a crash. */
export interface RestartOptions {
  /** How many hosts in a row may fail to start before the client gives up. Default 5. */
  maxAttempts?: number;
  /**
   * The first wait. It doubles each time that a host dies before it has answered a call. Default
   * 10.
   */
  minDelayMs?: number;
  /** The longest wait. Default 2000. */
  maxDelayMs?: number;
}

/** The options of `launch`, which starts a host as a child process. */
export interface LaunchOptions<TClient = unknown> extends ClientOptions<TClient> {
  /**
   * The number of library threads. Above 1, calls may overlap and finish in any order. Default 1.
   */
  concurrency?: number;
  /** Added to the host's environment, which is otherwise this process's. */
  env?: Record<string, string | undefined>;
  /** The host's working folder. Default: this process's. */
  cwd?: string;
  /** The path of the shared library, or of the folder of assemblies, in place of the binding's. */
  library?: string;
  /** A wrapper to run the host under, such as `['wine']` or `['valgrind', '-q']`. Default: none. */
  command?: readonly string[];
  /**
   * .NET: the host to use, such as `win-x86`. Default: the binding's, or this platform's. A DLL
   * always gets the host that it was bound for.
   */
  runtime?: string;
  /**
   * On Windows: `sta` gives the library a single-threaded apartment that pumps messages.
   * Default `mta`.
   */
  apartment?: 'sta' | 'mta';
  /**
   * C and C++: the encoding of the library's narrow text. It is a code page such as `1252` or
   * `'shift_jis'`, or `'ansi'` for the system's. Default: the binding's.
   */
  encoding?: string | number;
  /**
   * C and C++ on Linux: looks for mistakes with memory, as `outrigger check` does, and prints them to
   * standard error when the host ends. Default `false`.
   */
  check?: boolean;
  /** Whether what the library prints reaches this process's output. Default `inherit`. */
  stdio?: 'inherit' | 'ignore';
  /** How long a host may take to load the library. Default 60000. */
  startTimeoutMs?: number;
  /** How long a cancelled call may go on running before its host is replaced. Default 1000. */
  killAfterMs?: number;
  /**
   * `false`: after a crash, every call rejects until `$reload()`. Default: restart on the next
   * call.
   */
  restart?: RestartOptions | false;
  /** The size of one value. Default 2 GiB. */
  maxValueBytes?: number;
  /** How deep a value may nest. Default 30, which is also the most. */
  maxDepth?: number;
  /** The number of handles; also of callbacks, and of subscriptions. Default 4000000. */
  maxHandles?: number;
  /** The number of unanswered calls. Default 1000000. */
  maxQueuedCalls?: number;
  /** The size of the unanswered calls. Default 4 GiB. */
  maxQueuedBytes?: number;
  /** The resident bytes past which the host is ended. Default: none. */
  maxMemory?: number;
}

/** Certificates and keys are PEM text, not paths. */
export interface TlsOptions {
  /** The authority that signed the host's certificate. Default: the system's. */
  ca?: string | Uint8Array;
  /** This client's certificate, for mutual TLS. */
  cert?: string | Uint8Array;
  /** This client's private key, for mutual TLS. */
  key?: string | Uint8Array;
  /** The name to expect in the host's certificate. Default: the one in the address. */
  serverName?: string;
}

/** The options of `connect`, which uses a host that is already served. */
export interface ConnectOptions<TClient = unknown> extends ClientOptions<TClient> {
  /** The host's token. Default: `OUTRIGGER_TOKEN` from the environment. */
  token?: string;
  /** Use TLS. Default: plaintext, which is refused beyond loopback. */
  tls?: TlsOptions | boolean;
  /** Allow plaintext beyond loopback, as inside a service mesh. Default `false`. */
  insecure?: boolean;
  /** How long to wait for a host that is not there yet, or is restarting. Default 30000. */
  connectTimeoutMs?: number;
  /**
   * How often to check that the host is alive, and how long to wait for its answer. Default 10000.
   */
  keepaliveMs?: number;
}

/** Either launched hosts, or a list of served ones. */
export type PoolOptions<TClient = unknown> =
  | (LaunchOptions<TClient> & {
      /** The number of hosts. Default: the number of processors. */
      size?: number;
      addresses?: undefined;
    })
  | (ConnectOptions<TClient> & { addresses: readonly string[] });

/** The options of `subscribe` and `events`. */
export interface SubscribeOptions {
  /** How many items may wait in the host. Default 16384. */
  capacity?: number;
  /**
   * What a full queue does: hold the library's thread, drop the oldest item, or fail. Default
   * `block`.
   */
  overflow?: 'block' | 'drop-oldest' | 'fail';
  /** How long `block` may hold the library's thread before the stream fails. Default 30000. */
  stallMs?: number;
  /** Ends the stream, and throws `aborted` into its loop. */
  signal?: AbortSignal;
}
