import type { EncodeContext, Encoded } from './encode-context.js';
import { NULL } from './encode-handle.js';
import type { PendingValue } from './pending-value.js';

/**
 * Encodes a pending object's result, if that has arrived. Otherwise it attaches the pending object
 * and returns a placeholder. The caller then waits for the result, and encodes the whole call
 * again.
 */
export function encodePending(
  pending: PendingValue,
  context: EncodeContext,
  encode: (value: unknown) => Encoded,
): Encoded {
  if (context.settled?.includes(pending)) return encode(pending.value);
  context.attachments.push({ kind: 'pending', pending });
  return NULL;
}
