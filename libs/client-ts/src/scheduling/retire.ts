import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { OutriggerError } from '../api/outrigger-error.js';
import { settlesWithin } from '../event-loop/settles-within.js';
import type { AttachedHost } from './host-source.js';

/** How long calls in progress get to finish. */
const CALLS_MS = 2000;

/** How long the library gets to destroy what the client owned, which may mean flushing to disk. */
const RELEASE_MS = 30_000;

const retiring = new WeakMap<AttachedHost, Promise<OutriggerError | undefined>>();

/**
 * Ends a session in good order: lets its streams and calls finish, lets the host release what the
 * client owned, and then stops or leaves the host. A second call shares the first one's work.
 *
 * Resolves to an error if a launched host did not exit cleanly.
 */
export function retire(host: AttachedHost, reason: string): Promise<OutriggerError | undefined> {
  const done = retiring.get(host) ?? closeSession(host, reason);
  retiring.set(host, done);
  return done;
}

async function closeSession(host: AttachedHost, reason: string): Promise<OutriggerError | undefined> {
  const { session } = host;
  const deadline = Date.now() + CALLS_MS;
  const error = (details = {}): OutriggerError =>
    new OutriggerError('disposed', reason, { reason: 'host_gone', ...details });

  // A client that closes ends its streams quietly, as `close()` does. After a reload the program
  // goes on, so the loops that read them get an error.
  const sealed = [...session.subscriptions].map((stream) => {
    if (session.client.closed) return stream.seal();
    const ended = stream.seal(true);
    stream.fail(error());
    return ended;
  });
  await settlesWithin(CALLS_MS, Promise.all(sealed));
  // Calls that are chained on a result are only sent in the turn after it arrives.
  do await (session.calls.size > 0 ? sleep(2) : setImmediate());
  while (session.calls.size > 0 && Date.now() < deadline);

  const stuck = session.calls.size > 0;
  session.halfClose();
  if (!stuck) await settlesWithin(RELEASE_MS, session.ended);
  if (session.loss) return undefined;
  const stopped = host.stop();
  session.lose(error(), ({ context: { member } }) => error({ member }));
  const unclean = await stopped;
  return stuck ? undefined : unclean;
}
