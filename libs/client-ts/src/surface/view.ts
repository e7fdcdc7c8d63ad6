import type { CallOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import { HANDLE, handleOf } from '../values/handle-state.js';

const OPTIONS = Symbol('outrigger.options');

/** The key under which a view holds its handle, which keeps that from being garbage collected. */
const VIEWED = Symbol('outrigger.viewed');

/** The signal and the deadline of a view. A handle itself has none. */
export function optionsOf(handle: unknown): CallOptions | undefined {
  return (handle as { [OPTIONS]?: CallOptions })[OPTIONS];
}

/**
 * Implements `$with`. A view is another object for the same handle, whose calls have these options.
 */
export function viewOf(handle: object, options: CallOptions): object {
  const view =
    typeof handle === 'function'
      ? callable(Object.getPrototypeOf(handle))
      : Object.create(Object.getPrototypeOf(handle));
  return Object.defineProperties(view, {
    [HANDLE]: { value: handleOf(handle) },
    [VIEWED]: { value: handle },
    [OPTIONS]: { value: mergeOptions(optionsOf(handle), options) },
  });
}

/** The key of the method that a handle to a function runs when it is called. */
export const APPLY = Symbol('outrigger.apply');

/** A function with this prototype, whose `APPLY` method it calls. */
export function callable(prototype: object): object {
  const self = (...args: unknown[]): unknown => Reflect.get(self, APPLY).apply(self, args);
  return Object.setPrototypeOf(self, prototype);
}

/**
 * The options for a view of a view: it follows both signals, and the inner deadline replaces the
 * outer. Throws if the deadline is invalid.
 */
export function mergeOptions(outer: CallOptions | undefined, inner: CallOptions): CallOptions {
  const { signal, timeoutMs = outer?.timeoutMs } = inner;
  if (timeoutMs !== undefined && !(timeoutMs >= 0)) {
    throw new OutriggerError('invalid_argument', `timeoutMs must be a number that is not negative, not ${timeoutMs}.`, {
      parameter: 'timeoutMs',
    });
  }
  const both = signal && outer?.signal && AbortSignal.any([signal, outer.signal]);
  return { signal: both || (signal ?? outer?.signal), timeoutMs };
}
