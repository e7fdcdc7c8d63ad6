import { Operation } from '../generated/outrigger/v1/host.js';
import { dispatcherOf } from '../scheduling/dispatcher.js';
import { Request } from '../session/request.js';
import { EncodeContext } from '../values/encode-context.js';
import { handleOf } from '../values/handle-state.js';
/** Disposes a handle, once. One that has ended, or whose host is gone, needs nothing more. */
export async function dispose(handle: object): Promise<void> {
  const state = handleOf(handle);
  if (!state) return;
  if (state.disposal) {
    // Only the first caller gets the outcome. Later ones just wait for it.
    await state.disposal.catch(() => {});
    return;
  }
  const { session, id } = state;
  const client = dispatcherOf(state);
  if (state.ending || session.loss || client.closed) return;
  const context = new EncodeContext(client, '$dispose');
  const request = new Request(context, Operation.DISPOSE, 0, context.use(handle), []);
  // The handle ends only when this is sent. Earlier calls that are still waiting for a pending
  // object must find it alive.
  request.onSent = () => session.handles.end(id, 'disposed');
  state.disposal = client.submit(request);
  try {
    await state.disposal;
  } catch (error) {
    // If the host was lost before this call started, the object is gone all the same. Another call
    // reports the crash.
    if (request.session && (error as { started?: boolean }).started !== false) throw error;
  }
}
