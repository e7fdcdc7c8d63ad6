import { OutriggerError } from '../api/outrigger-error.js';

// The errors for calls that are never sent, because the client has no host to send them to.

/** The error for a call on a client that has been closed. */
export function closedError(member: string): OutriggerError {
  return new OutriggerError('disposed', `${member}: the client is closed.`, {
    member,
    reason: 'host_gone',
    started: false,
  });
}

/**
 * Copies the error that kept a call from being sent, and marks the call as safe to repeat. Anything
 * but an `OutriggerError` can only have come from the user's `onStart`.
 */
export function notStartedError(error: unknown): OutriggerError {
  if (!(error instanceof OutriggerError)) {
    const message = `onStart failed: ${error}`;
    return new OutriggerError('unavailable', message, { cause: error, started: false });
  }
  const details = { ...error, cause: error.cause, started: false };
  return new OutriggerError(error.code, error.message, details);
}

/** The error once every attempt to restart the host has failed. `cause` is the last failure. */
export function gaveUpError(attempts: number, cause: unknown): OutriggerError {
  const last = cause instanceof Error ? cause.message : String(cause);
  const message = `The host failed to start ${attempts} times in a row. Mend the cause, then call $reload(). ${last}`;
  return new OutriggerError('unavailable', message, { cause });
}

/** The error for a blocking call while there is no host. `loss` is what became of the last one. */
export function noHostError(member: string, loss: OutriggerError | undefined): OutriggerError {
  const message =
    `${member}: there is no host at the moment, and a synchronous call cannot wait for one to start. ` +
    `Call \`await client.$reload()\` first.${loss ? ` ${loss.message}` : ''}`;
  return new OutriggerError('unavailable', message, { member, cause: loss, started: false });
}

/** The error for opening a synchronous client on gRPC alone. `reason` completes "… since". */
export function noSharedMemoryError(reason: string): OutriggerError {
  const message =
    `A synchronous client needs shared memory, and has none since ${reason}. ` +
    "Mend that, or use the binding's index.js, whose calls are awaited.";
  return new OutriggerError('unavailable', message);
}
