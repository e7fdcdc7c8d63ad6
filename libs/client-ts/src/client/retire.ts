import { setImmediate, setTimeout as sleep } from 'node:timers/promises';
import { OutriggerError } from '../api/outrigger-error.js';
import { settlesWithin } from '../scheduling/settles-within.js';
import type { AttachedHost } from './host-source.js';

/** How long calls in progress get to finish. */
const CALLS_MS = 2000;

/** How long the library gets to destroy what the client owned, which may mean flushing to disk. */
const RELEASE_MS = 30_000;

const retiring = new WeakMap<AttachedHost, Promise<OutriggerError | undefined>>();

/** Ends a session in good order, once. Resolves to an error if a launched host then did not exit cleanly. */
export function retire(host: AttachedHost, reason: string): Promise<OutriggerError | undefined> {
  const done = retiring.get(host) ?? windDown(host, reason);
  retiring.set(host, done);
  return done;
}

async function windDown(host: AttachedHost, reason: string): Promise<OutriggerError | undefined> {
  const { session } = host;
  const deadline = Date.now() + CALLS_MS;
  const error = (details = {}): OutriggerError =>
    new OutriggerError('disposed', reason, { reason: 'host_gone', ...details });

  // A client that closes ends its streams as `close()` does. After a reload it goes on, so its loops must be told.
  const sealed = [...session.streams].map((stream) => {
    if (session.client.supervisor.closed) return stream.seal();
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
  session.lose(error(), ({ outgoing: { member } }) => error({ member }));
  const unclean = await stopped;
  return stuck ? undefined : unclean;
}
