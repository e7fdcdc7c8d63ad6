import { performance } from 'node:perf_hooks';
import type { CallOptions } from '../api/options.js';
import type { Request } from '../session/request.js';
import type { Session } from '../session/session.js';
import { abortError, cancelCall, timeoutError } from './deadline.js';
import type { Supervisor } from './supervisor.js';

/**
 * Sends a request and blocks the thread until it has settled. Its callbacks run meanwhile. No timer
 * can fire, so this watches the deadline itself.
 */
export function sendAndWait(
  supervisor: Supervisor,
  session: Session,
  request: Request,
  { signal, timeoutMs = Number.POSITIVE_INFINITY }: CallOptions,
): void {
  const hasDeadline = Number.isFinite(timeoutMs);
  const deadline = hasDeadline ? performance.now() + timeoutMs : timeoutMs;
  if (!signal?.aborted) session.send(request);
  while (!request.settled) {
    const left = hasDeadline ? deadline - performance.now() : timeoutMs;
    if (signal?.aborted) cancelCall(supervisor, request, abortError(request, signal));
    else if (left <= 0) cancelCall(supervisor, request, timeoutError(request, timeoutMs));
    else supervisor.wait(session, left);
  }
}
