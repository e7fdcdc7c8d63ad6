import type { Handle, Is } from './handle.js';

declare const sink: unique symbol;

/** Marks what `events()` gives, which takes items of this type or of a narrower one. */
export interface Sink<TItem> {
  readonly [sink]: (item: TItem) => void;
}

/** What a callback returns: the library waits for a promise. */
export type Answer<TResult> = TResult | PromiseLike<TResult>;

/** A function pointer or a delegate from the library. */
export type FunctionHandle<TFunction> = TFunction & Is<'function'> & Handle;

/** A function, plain or async, for the library to call. */
export type Callback<TArguments extends unknown[], TResult> =
  ((...args: TArguments) => Answer<TResult>) | Is<'function'>;

/** A callback that gives no answer, so `events()` may stand for it. */
export type VoidCallback<TArguments extends unknown[], TItem = TArguments> =
  ((...args: TArguments) => unknown) | Is<'function'> | Sink<TItem>;
