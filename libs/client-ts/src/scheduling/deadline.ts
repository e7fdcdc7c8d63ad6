import type { CallOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import { LONGEST_TIMER_MS } from '../event-loop/longest-timer.js';
import { watchSignal } from '../event-loop/watch-signal.js';
import type { Request } from '../session/request.js';
import type { Supervisor } from './supervisor.js';

/** Cancels a request when its deadline passes or its signal aborts. */
export function watchDeadline(supervisor: Supervisor, request: Request, { signal, timeoutMs }: CallOptions): void {
  const abort = (): void => cancelCall(supervisor, request, abortError(request, signal));
  const unwatch = signal && watchSignal(signal, abort);
  const timer =
    timeoutMs === undefined || timeoutMs > LONGEST_TIMER_MS
      ? undefined
      : setTimeout(() => cancelCall(supervisor, request, timeoutError(request, timeoutMs)), timeoutMs);
  const { onSettled } = request;
  request.onSettled = () => {
    clearTimeout(timer);
    unwatch?.();
    onSettled?.(request);
  };
  if (signal?.aborted) abort();
}

/** Fails a request that the caller has given up on, and tells the host. */
export function cancelCall(supervisor: Supervisor, request: Request, error: OutriggerError): void {
  request.fail(error);
  request.cancelLinked();
  request.session?.post({ $case: 'cancel', value: request.call.id });
  supervisor.watchCancelledCall(request);
}

export function abortError(request: Request, signal: AbortSignal | undefined): OutriggerError {
  const { member } = request.context;
  const details = { member, cause: signal?.reason, started: startedOf(request) };
  return new OutriggerError('aborted', `${member} was aborted.`, details);
}

export function timeoutError(request: Request, timeoutMs: number): OutriggerError {
  const { member } = request.context;
  const details = { member, started: startedOf(request) };
  return new OutriggerError('timeout', `${member} did not finish within ${timeoutMs} ms.`, details);
}

/** Once a call has been sent, it is not known whether it has started. */
function startedOf(request: Request): false | undefined {
  return request.session ? undefined : false;
}
