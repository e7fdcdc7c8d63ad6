import { dirname, resolve as resolvePath } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import type { ConnectOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { StreamEnd } from '../carriers/carrier.js';
import { type Endpoint, isLocalAddress, type SharingPlace } from '../carriers/endpoint.js';
import { LONGEST_TIMER_MS } from '../event-loop/longest-timer.js';
import { watchSignal } from '../event-loop/watch-signal.js';
import type { AttachedHost, HostSource, Loss } from '../scheduling/host-source.js';
import type { SessionClient } from '../session/session.js';
import { Session } from '../session/session.js';
import { Mismatch } from '../values/mismatch.js';
import { attachError, openSession } from './open-session.js';

/** The pause between attempts to connect doubles up to this. */
const LONGEST_PAUSE_MS = 500;

/** Matches what OpenSSL and Node say when a handshake fails. Trying again would not help. */
const TLS_FAILURE = /certificate|altnames|SSL routines|tlsv1 alert/i;

/**
 * How many times in a row a host may hang up after the handshake before that counts as a TLS
 * failure. In TLS 1.3, that is all a host does when it rejects the client's certificate. But a host
 * that is stopping may do the same once.
 */
const MAX_HANG_UPS = 3;

/**
 * The source of hosts for `connect()`: a host that somebody else runs at this address. Throws if
 * the options are wrong or unsafe.
 */
export function servedHostSource(address: string, options: ConnectOptions<never>): HostSource {
  const { tls, insecure = false, connectTimeoutMs = 30_000, keepaliveMs = 10_000 } = options;
  if (!isLocalAddress(address) && !tls && !insecure) {
    const message =
      `${address} is not on this machine, so the token would travel in the clear. ` +
      'Pass `tls`, or `insecure: true`.';
    throw new OutriggerError('invalid_argument', message, { parameter: 'tls' });
  }
  const token = (options.token ?? process.env.OUTRIGGER_TOKEN)?.trim();
  if (token && !/^[ -~]+$/.test(token)) {
    throw new Mismatch('printable ASCII', '…').toError('connect', 'token');
  }
  const endpoint: Endpoint = {
    address,
    token,
    tls: tls === true ? {} : tls || undefined,
    keepaliveMs,
    sharing: options.sharedMemory === false ? undefined : sharingPlaceOf(address),
  };

  return {
    async attach(client, closed) {
      const giveUp = new AbortController();
      const timer = setTimeout(() => giveUp.abort(), Math.min(connectTimeoutMs, LONGEST_TIMER_MS));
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

/** A host on a Unix socket looks for shared memory beside it. Windows has named pipes instead. */
function sharingPlaceOf(address: string): SharingPlace | undefined {
  if (!address.startsWith('unix:') || process.platform === 'win32') return undefined;
  const socket = resolvePath(address.replace(/^unix:(\/\/)?/, ''));
  return { folder: dirname(socket), socket };
}

/**
 * Tries to open a session until it succeeds, fails for a lasting reason, or `giveUp` aborts.
 * `limitMs` is only for the message.
 */
async function waitForHost(
  client: SessionClient,
  endpoint: Endpoint,
  giveUp: AbortSignal,
  limitMs: number,
): Promise<Session> {
  const { address } = endpoint;
  let last = 'it did not answer';
  let hangUps = 0;
  for (let pause = 20; !giveUp.aborted; pause = Math.min(pause * 2, LONGEST_PAUSE_MS)) {
    const outcome = await openSession(client, endpoint, giveUp);
    if (outcome instanceof Session) return outcome;
    if (giveUp.aborted) break;
    if (!mayBeTemporary(outcome)) throw attachError(address, outcome);
    last = outcome.details.replace(/\.?\s*(Resolution note:)?\s*$/, '');
    if (endpoint.tls && TLS_FAILURE.test(last)) throw tlsFailure(address, last);
    hangUps = outcome.closedAfterHandshake ? hangUps + 1 : 0;
    if (hangUps === MAX_HANG_UPS) {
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

/**
 * Whether the host may just be starting or stopping. A proxy reports that with any of these
 * statuses.
 */
function mayBeTemporary({ status }: StreamEnd): boolean {
  return status === 'UNAVAILABLE' || status === 'CANCELLED' || status === 'INTERNAL';
}

/**
 * Wraps an open session. A served host counts as lost when its stream ends, unless the client ended
 * it.
 */
function attachedTo(address: string, session: Session): AttachedHost {
  const remedy = session.client.isSync ? '`await client.$reload()` connects again.' : 'The next call connects again.';
  const lossOf = (cause: string): Loss => {
    const message =
      `The connection to the host at ${address} was lost: ${cause}. ` +
      `Its objects and subscriptions are gone. ${remedy}`;
    return {
      error: new OutriggerError('unavailable', message),
      errorFor: ({ context: { member } }) => new OutriggerError('unavailable', `${member}: ${message}`, { member }),
    };
  };
  const lost = new Promise<Loss>((resolve) => {
    void session.ended.then(({ status, details }) => {
      if (!session.leaving) resolve(lossOf(`${details || 'the host ended it'} (${status})`));
    });
  });
  const lossNow = (hasEnded: boolean): Loss | undefined =>
    hasEnded ? lossOf('the host ended it, or died') : undefined;
  return { session, lost, lossNow, stop: async () => undefined };
}
