import { visibleParameters } from '../contract/parameters.js';
import { EventStream } from '../events/event-stream.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import { handleOf } from '../session/handle-state.js';
import { callbackFor } from './callback.js';
import { encodeHandle, encodeSentinel, NULL } from './encode-handle.js';
import { Mismatch } from './mismatch.js';
import type { Encoded, Outgoing } from './outgoing.js';

/** A value for a function pointer or a delegate. With no signature, any function goes. */
export function encodeFunction(signature: Signature | undefined, value: unknown, outgoing: Outgoing): Encoded {
  // A function of another client's library is passed like any of the user's own.
  if (handleOf(value)?.session.client === outgoing.client && (typeof value === 'function' || !outgoing.choosing)) {
    return encodeHandle(value, outgoing);
  }
  if (typeof value === 'function') {
    if (outgoing.choosing && signature && value.length > visibleParameters(signature).length) {
      return new Mismatch('a function of fewer parameters', value);
    }
    const callback = callbackFor(value, signature);
    outgoing.attachments.push({ kind: 'callback', callback });
    return { kind: { $case: 'callback', value: callback.id } };
  }
  if (value instanceof EventStream) {
    if (signature?.result) return new Mismatch('a function, since the library waits for its result', value);
    outgoing.attachments.push({ kind: 'sink', sink: value });
    return { kind: { $case: 'sink', value: value.id } };
  }
  if (value === null) return NULL;
  return (outgoing.choosing ? undefined : encodeSentinel(value)) ?? new Mismatch('a function', value);
}
