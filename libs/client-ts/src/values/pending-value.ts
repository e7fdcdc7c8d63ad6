/** The key under which a pending object keeps its state. */
export const PENDING = Symbol('outrigger.pending');

/** The result of a call that may still be running, passed as an argument to another call. */
export interface PendingValue {
  /** The result, once it has arrived. */
  readonly value: unknown;
}

/** The state of a pending object. It is undefined for any other value. */
export function pendingValueOf(value: unknown): PendingValue | undefined {
  return (value as { [PENDING]?: PendingValue } | null | undefined)?.[PENDING];
}
