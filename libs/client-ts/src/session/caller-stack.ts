import { join } from 'node:path';

/** The run-time library's folder. Its own frames are left out of a stack. */
const ownFolder = join(__dirname, '..');

/**
 * Rejects with `error`, after giving it the stack of the code that made the call. `callSite` holds
 * that stack if it was captured at the call. Otherwise V8's async stack trace supplies the
 * functions that await the call's promise.
 */
export async function throwToCaller(error: Error, callSite: Error | undefined): Promise<never> {
  // The call's promise only starts to follow this one in a later job, so wait for that.
  await undefined;
  await undefined;
  const frames = (callSite ?? new Error()).stack?.split('\n').slice(1) ?? [];
  const callers = frames.filter((line) => !line.includes(ownFolder));
  error.stack = [`${error.name}: ${error.message}`, ...callers].join('\n');
  throw error;
}
