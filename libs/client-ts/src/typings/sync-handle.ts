import type { CallOptions } from '../api/options.js';

/** An object or an address in the host of a synchronous client. */
export interface SyncHandle extends Disposable, AsyncDisposable {
  /**
   * Runs the destructor, release function or `Dispose` once, if this client owns the object, and
   * ends the handle.
   */
  $dispose(): void;
  /** A view of the same handle whose calls have this signal or deadline. */
  $with(options: CallOptions): this;
}

/** A collection or a stream, which both `for…of` and `for await` can read. */
export interface SyncIterable<TItem> extends Iterable<TItem>, AsyncIterable<TItem> {}
