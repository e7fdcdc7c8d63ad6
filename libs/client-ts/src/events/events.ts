import type { SubscribeOptions } from '../api/options.js';
import type { Subscription } from '../api/subscription.js';
import type { Sink } from '../typings/callback.js';
import { EventStream } from './event-stream.js';

/**
 * Stands in for a callback that returns nothing. Each call that the library makes becomes an item,
 * the tuple of its arguments, and the library does not wait for the reader.
 *
 * ```ts
 * const ticks = events<[n: number]>();
 * await lib.set_tick_handler(ticks);
 * for await (const [n] of ticks) console.log(n);
 * ```
 */
export function events<TItem extends readonly unknown[] = unknown[]>(
  options?: SubscribeOptions,
): Subscription<TItem> & Sink<TItem> {
  return new EventStream<TItem>(options) as EventStream<TItem> & Sink<TItem>;
}
