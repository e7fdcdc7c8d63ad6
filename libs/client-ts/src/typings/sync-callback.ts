import type { Sink } from './callback.js';
import type { Is } from './handle.js';
import type { SyncHandle } from './sync-handle.js';

/**
 * What a synchronous callback may return when the library takes no result: anything but a promise.
 * A result of `void` alone would let an async function through.
 */
// biome-ignore lint/suspicious/noConfusingVoidType: a function that returns nothing must fit.
export type SyncVoid = void | null | boolean | number | bigint | string | symbol | (object & { then?: never });

/** A function pointer or a delegate from the library. */
export type SyncFunctionHandle<TFunction> = TFunction & Is<'function'> & SyncHandle;

/** A function for the library to call. It runs during the call, so it cannot be async. */
export type SyncCallback<TArguments extends unknown[], TResult> = ((...args: TArguments) => TResult) | Is<'function'>;

/** A synchronous callback that gives no answer, so `events()` may stand for it. */
export type SyncVoidCallback<TArguments extends unknown[], TItem = TArguments> =
  SyncCallback<TArguments, SyncVoid> | Sink<TItem>;
