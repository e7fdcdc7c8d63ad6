import { join } from 'node:path';
import { performance } from 'node:perf_hooks';

/** The run-time library's folder. Its own frames are left out of a stack. */
const ownFolder = join(__dirname, '..');

/** At most this many of those lie above the caller of a blocking call. */
const OWN_FRAMES = 20;

const WINDOW_MS = 10;
const MOST_CAPTURED_IN_WINDOW = 16;

/**
 * Rejects with `error`, after giving it the stack of the code that made the call. `callSite` holds
 * that stack if it was captured at the call. Otherwise V8's async stack trace supplies the
 * functions that await the call's promise.
 */
export async function throwToCaller(error: Error, callSite: Error | undefined): Promise<never> {
  // The call's promise only starts to follow this one in a later job, so wait for that.
  await undefined;
  await undefined;
  throw withStackOf(callSite ?? new Error(), error);
}

/** Gives `error` the stack of the code that is blocked in the call. */
export function withCallerStack(error: Error): Error {
  const limit = Error.stackTraceLimit;
  // `Reflect.set` does not throw if the program has frozen `Error`.
  Reflect.set(Error, 'stackTraceLimit', limit + OWN_FRAMES);
  const callSite = new Error();
  Reflect.set(Error, 'stackTraceLimit', limit);
  return withStackOf(callSite, error);
}

function withStackOf(callSite: Error, error: Error): Error {
  const frames = callSite.stack?.split('\n').slice(1) ?? [];
  const callers = frames.filter((line) => !line.includes(ownFolder));
  error.stack = [`${error.name}: ${error.message}`, ...callers].join('\n');
  return error;
}

let windowStart = 0;
let capturedInWindow = 0;

/**
 * Captures the caller's stack, unless calls are coming thick and fast. Capturing costs more than all
 * the rest of a call, and V8's async stack trace has the callers that await.
 */
export function captureCallSite(): Error | undefined {
  const now = performance.now();
  if (now - windowStart > WINDOW_MS) {
    windowStart = now;
    capturedInWindow = 0;
  }
  return capturedInWindow++ < MOST_CAPTURED_IN_WINDOW ? new Error() : undefined;
}
