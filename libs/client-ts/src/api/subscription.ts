import type { SubscribeOptions } from './options.js';

/**
 * A stream of events. Each item is the tuple of the handler's arguments. It has one reader; `break`
 * unsubscribes.
 */
export interface Subscription<TItem> extends AsyncIterable<TItem>, AsyncDisposable {
  /** How many items `drop-oldest` has dropped before those read so far. */
  readonly dropped: number;
  /** Unsubscribes. The loop ends after the items that were already raised. */
  close(): Promise<void>;
}

/** A handler that was added with `on`. */
export interface Listener extends AsyncDisposable {
  /** Removes the handler. */
  close(): Promise<void>;
}

/** A library's event. `THandler` is the function that the blocking form takes. */
export interface LibraryEvent<TItem, THandler> {
  /** Opens a stream. Nothing that is raised after this resolves is missed. */
  subscribe(options?: SubscribeOptions): Promise<Subscription<TItem>>;
  /**
   * Adds a handler that the library's thread waits for, so it can answer or change its arguments.
   */
  on(handler: THandler): Promise<Listener>;
}
