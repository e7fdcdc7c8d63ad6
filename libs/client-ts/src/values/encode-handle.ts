import type { Value } from '../generated/outrigger/v1/value.js';
import type { EncodeContext } from './encode-context.js';

/** A null pointer or a null reference. */
export const NULL: Value = { kind: { $case: 'null', value: true } };

/** No value: an omitted argument, or one that the host supplies. */
export const UNSET: Value = { kind: undefined };

/** Encodes a value that is known to be a handle. Throws if the handle has ended. */
export function encodeHandle(handle: unknown, context: EncodeContext): Value {
  return { kind: { $case: 'handle', value: { id: context.use(handle as object), types: [] } } };
}
