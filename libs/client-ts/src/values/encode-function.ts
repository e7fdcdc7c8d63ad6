import { visibleParameters } from '../contract/parameters.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import { callbackFor } from './callback.js';
import type { EncodeContext, Encoded } from './encode-context.js';
import { encodeHandle, NULL } from './encode-handle.js';
import { encodeSentinel } from './encode-sentinel.js';
import { EventSink } from './event-sink.js';
import { handleOf } from './handle-state.js';
import { Mismatch } from './mismatch.js';

/** Encodes a value for a function pointer or a delegate. With no signature, any function fits. */
export function encodeFunction(signature: Signature | undefined, value: unknown, context: EncodeContext): Encoded {
  // A function of another client's library is not a handle here. It is passed like the user's own.
  const isOwnHandle = handleOf(value)?.session.client === context.client;
  if (isOwnHandle && (typeof value === 'function' || !context.strict)) {
    return encodeHandle(value, context);
  }
  if (typeof value === 'function') {
    if (context.strict && signature && value.length > visibleParameters(signature).length) {
      return new Mismatch('a function of fewer parameters', value);
    }
    const callback = callbackFor(value, signature);
    context.attachments.push({ kind: 'callback', callback });
    return { kind: { $case: 'callback', value: callback.id } };
  }
  if (value instanceof EventSink) {
    if (signature?.result) {
      return new Mismatch('a function, since the library waits for its result', value);
    }
    context.attachments.push({ kind: 'sink', sink: value });
    return { kind: { $case: 'sink', value: value.id } };
  }
  if (value === null) return NULL;
  const sentinel = context.strict ? undefined : encodeSentinel(value, context);
  return sentinel ?? new Mismatch('a function', value);
}
