import type { Subscription } from '../api/subscription.js';
import type { Handle, Is } from './handle.js';

/** What a callback returns: the library waits for a promise. */
export type Answer<TResult> = TResult | PromiseLike<TResult>;

/** A function pointer or a delegate from the library. */
export type FunctionHandle<TFunction> = TFunction & Is<'function'> & Handle;

/** A function, plain or async, for the library to call. */
export type Callback<TArguments extends unknown[], TResult> =
  ((...args: TArguments) => Answer<TResult>) | Is<'function'>;

/** A callback that gives no answer, so `events()` may stand for it. */
export type VoidCallback<TArguments extends unknown[], TItem = TArguments> =
  ((...args: TArguments) => unknown) | Is<'function'> | Subscription<TItem>;
