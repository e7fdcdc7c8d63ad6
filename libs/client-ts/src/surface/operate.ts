import { type Memory, Operation } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import { handleOf } from '../session/handle-state.js';
import { Request } from '../session/request.js';
import { Mismatch } from '../values/mismatch.js';
import { type Encoded, Outgoing } from '../values/outgoing.js';
import type { Caller } from './call.js';

interface Operands {
  /** The event that it acts on. */
  readonly member?: number;
  readonly memory?: Memory;
  /** Encodes its one argument. */
  readonly argument?: (outgoing: Outgoing) => Encoded;
}

/** Makes a call that is not one of the library's members. `name` is for messages. It never throws. */
export function operate(caller: Caller, name: string, operation: Operation, operands: Operands = {}): Promise<unknown> {
  const { client, options, receiver } = caller;
  try {
    client.checkUsable(name);
    const outgoing = new Outgoing(client, name);
    const target = receiver ? outgoing.use(receiver) : 0;
    const argument = operands.argument?.(outgoing);
    if (argument instanceof Mismatch) throw argument.toError(name, 'value');
    if (outgoing.attachments.some(({ kind }) => kind === 'pending')) {
      throw new Mismatch('free of pending objects (await them first)', 'one').toError(name, 'value');
    }
    const args: Value[] = argument ? [argument] : [];
    const request = new Request(outgoing, operation, operands.member ?? 0, target, args);
    request.call.memory = operands.memory;
    return client.submit(request, options);
  } catch (error) {
    return Promise.reject(error);
  }
}

/** Disposes a handle, once. One that has ended, or whose host is gone, needs nothing more. */
export async function dispose(handle: object): Promise<void> {
  const state = handleOf(handle);
  if (!state) return;
  if (state.disposal) {
    // The first caller has the outcome. Later ones only wait for it.
    await state.disposal.catch(() => {});
    return;
  }
  const { session, id } = state;
  if (state.ending || session.loss || session.client.supervisor.closed) return;
  const outgoing = new Outgoing(session.client, '$dispose');
  const request = new Request(outgoing, Operation.DISPOSE, 0, outgoing.use(handle), []);
  // Not before: calls that were made earlier, and wait for a pending object, must still find the handle alive.
  request.onSent = () => session.handles.end(id, 'disposed');
  state.disposal = session.client.submit(request);
  try {
    await state.disposal;
  } catch (error) {
    // An object whose host was lost before this began is gone all the same. The crash is another call's to report.
    if (request.session && (error as { started?: boolean }).started !== false) throw error;
  }
}
