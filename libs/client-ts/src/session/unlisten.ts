import { Operation } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import { Outgoing } from '../values/outgoing.js';
import { Request } from './request.js';
import type { Session } from './session.js';

/** Removes a listener from the library. It never rejects: a host that is gone has no listeners either. */
export async function unlisten(session: Session, listener: Value): Promise<void> {
  const { client } = session;
  if (session.loss || client.supervisor.closed) return;
  try {
    await client.submit(new Request(new Outgoing(client, 'unsubscribe'), Operation.UNLISTEN, 0, 0, [listener]));
  } catch (error) {
    if (!session.loss) client.lifecycle.emitError(error);
  }
}
