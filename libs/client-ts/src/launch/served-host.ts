import { setTimeout as sleep } from 'node:timers/promises';
import type { ConnectOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Dispatcher } from '../client/dispatcher.js';
import type { AttachedHost, HostSource, Loss } from '../client/host-source.js';
import { watchSignal } from '../scheduling/watch-signal.js';
import { Session } from '../session/session.js';
import { type Endpoint, isLocalAddress } from '../transport/endpoint.js';
import type { Ending } from '../transport/link.js';
import { Mismatch } from '../values/mismatch.js';
import { openSession, refusalOf } from './open-session.js';

const LONGEST_PAUSE_MS = 500;

/** What OpenSSL and Node say when a handshake fails. Waiting would not mend that. */
const TLS_FAILURE = /certificate|altnames|SSL routines|tlsv1 alert/i;

/** In TLS 1.3, a host that dislikes the client's certificate just hangs up. So, once, may one that is stopping. */
const MAX_SPURNS = 3;

/** A host that somebody else runs. */
export function servedHost(address: string, options: ConnectOptions<never>): HostSource {
  const { tls, insecure = false, connectTimeoutMs = 30_000, keepaliveMs = 10_000 } = options;
  if (!isLocalAddress(address) && !tls && !insecure) {
    const message = `${address} is not on this machine, so the token would travel in the clear. Pass \`tls\`, or \`insecure: true\`.`;
    throw new OutriggerError('invalid_argument', message, { parameter: 'tls' });
  }
  const token = (options.token ?? process.env.OUTRIGGER_TOKEN)?.trim();
  if (token && !/^[ -~]+$/.test(token)) throw new Mismatch('printable ASCII', '…').toError('connect', 'token');
  const endpoint: Endpoint = { address, token, tls: tls === true ? {} : tls || undefined, keepaliveMs };

  return {
    async attach(client, closed) {
      const giveUp = new AbortController();
      const timer = setTimeout(() => giveUp.abort(), Math.min(connectTimeoutMs, 2 ** 31 - 1));
      const unwatch = watchSignal(closed, () => giveUp.abort());
      try {
        return attachedTo(address, await waitForHost(client, endpoint, giveUp.signal, connectTimeoutMs));
      } finally {
        clearTimeout(timer);
        unwatch();
      }
    },
  };
}

async function waitForHost(
  client: Dispatcher,
  endpoint: Endpoint,
  giveUp: AbortSignal,
  limitMs: number,
): Promise<Session> {
  const { address } = endpoint;
  let last = 'it did not answer';
  let spurns = 0;
  for (let pause = 20; !giveUp.aborted; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    const outcome = await openSession(client, endpoint, giveUp);
    if (outcome instanceof Session) return outcome;
    if (giveUp.aborted) break;
    if (!mayPass(outcome)) throw refusalOf(address, outcome);
    last = outcome.details.replace(/\.?\s*(Resolution note:)?\s*$/, '');
    if (endpoint.tls && TLS_FAILURE.test(last)) throw tlsFailure(address, last);
    spurns = outcome.spurned ? spurns + 1 : 0;
    if (spurns === MAX_SPURNS) {
      throw tlsFailure(
        address,
        "it hangs up after the handshake, as it does if a client's certificate is missing or wrong",
      );
    }
    await sleep(pause, undefined, { signal: giveUp }).catch(() => {});
  }
  throw new OutriggerError(
    'unavailable',
    `No host let the client in at ${address} within ${limitMs} ms: ${last}. ` +
      'Start it with `outrigger serve`, check that both sides agree on TLS, or raise `connectTimeoutMs`.',
  );
}

function tlsFailure(address: string, cause: string): OutriggerError {
  const message = `TLS with the host at ${address} failed: ${cause}. Check the certificates in the \`tls\` option.`;
  return new OutriggerError('unauthenticated', message);
}

/** Whether the host may only be starting or stopping. A proxy reports that in more than one way. */
function mayPass({ status }: Ending): boolean {
  return status === 'UNAVAILABLE' || status === 'CANCELLED' || status === 'INTERNAL';
}

function attachedTo(address: string, session: Session): AttachedHost {
  const lost = new Promise<Loss>((resolve) => {
    void session.ended.then(({ status, details }) => {
      if (session.leaving) return;
      const message =
        `The connection to the host at ${address} was lost: ${details || 'the host ended it'} (${status}). ` +
        'Its objects and subscriptions are gone. The next call connects again.';
      resolve({
        error: new OutriggerError('unavailable', message),
        errorFor: ({ outgoing: { member } }) => new OutriggerError('unavailable', `${member}: ${message}`, { member }),
      });
    });
  });
  return { session, lost, stop: async () => undefined };
}
