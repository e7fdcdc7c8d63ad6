import { Operation } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import { Request } from '../session/request.js';
import type { Session } from '../session/session.js';
import { EncodeContext } from '../values/encode-context.js';

/**
 * Removes a listener from the library. It never rejects: a host that is gone has no listeners
 * either.
 */
export async function unlisten(session: Session, listener: Value): Promise<void> {
  const { client } = session;
  if (session.loss || client.closed) return;
  try {
    const context = new EncodeContext(client, 'unsubscribe');
    await client.submit(new Request(context, Operation.UNLISTEN, 0, 0, [listener]));
  } catch (error) {
    if (!session.loss) client.reportError(error);
  }
}
