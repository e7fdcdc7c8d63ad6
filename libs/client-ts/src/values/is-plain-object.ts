import { handleOf } from './handle-state.js';

/**
 * Whether a value is an object literal or an instance of the user's own class: no array, `Date`,
 * `ref` or handle.
 */
export function isPlainObject(value: unknown): value is Record<string, unknown> {
  return Object.prototype.toString.call(value) === '[object Object]' && !handleOf(value);
}
