import type { Value } from '../generated/outrigger/v1/value.js';
import type { Outgoing } from './outgoing.js';

export const NULL: Value = { kind: { $case: 'null', value: true } };

/** No value: an omitted argument, or one that the host supplies. */
export const UNSET: Value = { kind: undefined };

/** `handle` must be one. Throws if it has ended. */
export function encodeHandle(handle: unknown, outgoing: Outgoing): Value {
  return { kind: { $case: 'handle', value: { id: outgoing.use(handle as object), types: [] } } };
}

/** The small addresses that C libraries give a meaning, such as -1. No other number is an address. */
export function encodeSentinel(value: unknown): Value | undefined {
  return typeof value === 'bigint' && value >= -4096n && value <= 4096n
    ? { kind: { $case: 'int64', value } }
    : undefined;
}
