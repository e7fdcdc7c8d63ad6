import { Operation } from '../generated/outrigger/v1/host.js';
import { dispatcherOf } from '../scheduling/dispatcher.js';
import { Request } from '../session/request.js';
import { EncodeContext } from '../values/encode-context.js';
import { type HandleState, handleOf } from '../values/handle-state.js';

/** Disposes a handle, once. One that has ended, or whose host is gone, needs nothing more. */
export async function dispose(handle: object): Promise<void> {
  const state = handleOf(handle);
  if (!state) return;
  if (state.disposal) {
    // Only the first caller gets the outcome. Later ones just wait for it.
    await state.disposal.catch(() => {});
    return;
  }
  const request = disposalOf(handle, state);
  if (!request) return;
  state.disposal = dispatcherOf(state).submit(request);
  try {
    await state.disposal;
  } catch (error) {
    if (mayHaveRun(request, error)) throw error;
  }
}

/** The same for a synchronous client. */
export function disposeSync(handle: object): void {
  const state = handleOf(handle);
  const request = state && !state.disposal && disposalOf(handle, state);
  try {
    if (request) dispatcherOf(state).run(request);
  } catch (error) {
    if (request && mayHaveRun(request, error)) throw error;
  }
}

/** The request that disposes a handle, if it needs one. */
function disposalOf(handle: object, state: HandleState): Request | undefined {
  const { session, id } = state;
  const client = dispatcherOf(state);
  if (state.ending || session.loss || client.closed) return undefined;
  const context = new EncodeContext(client, '$dispose');
  const request = new Request(context, Operation.DISPOSE, 0, context.use(handle), []);
  // The handle ends only when this is sent. Earlier calls that are still waiting for a pending
  // object must find it alive.
  request.onSent = () => session.handles.end(id, 'disposed');
  return request;
}

/**
 * If the host was lost before the disposal started, the object is gone all the same. Another call
 * reports the crash.
 */
function mayHaveRun(request: Request, error: unknown): boolean {
  return request.session !== undefined && (error as { started?: boolean }).started !== false;
}
