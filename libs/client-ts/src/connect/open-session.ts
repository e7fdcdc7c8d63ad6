import { OutriggerError } from '../api/outrigger-error.js';
import type { OpenCarrier, StreamEnd } from '../carriers/carrier.js';
import type { Endpoint } from '../carriers/endpoint.js';
import { UpgradingCarrier } from '../carriers/shared-memory/upgrading-carrier.js';
import type { SessionClient } from '../session/session.js';
import { Session } from '../session/session.js';

type GrpcModule = typeof import('../carriers/grpc/grpc-carrier.js');

/**
 * Loads the gRPC carrier. That takes as long as starting a host, so it is put off until a host is
 * starting, and the two overlap.
 */
export function loadGrpcCarrier(): GrpcModule['GrpcCarrier'] {
  return (require('../carriers/grpc/grpc-carrier.js') as GrpcModule).GrpcCarrier;
}

/**
 * Opens a session with a host. If the host does not accept the client, or `giveUp` aborts first,
 * the result says how the stream ended instead.
 */
export async function openSession(
  client: SessionClient,
  endpoint: Endpoint,
  giveUp: AbortSignal,
): Promise<Session | StreamEnd> {
  const GrpcCarrier = loadGrpcCarrier();
  const { sharing } = endpoint;
  const openStream: OpenCarrier = (observer) => new GrpcCarrier(endpoint, observer);
  const session = new Session(
    client,
    sharing ? (observer) => new UpgradingCarrier(openStream, sharing, observer) : openStream,
  );
  const abort = (): void => session.carrier.destroy();
  giveUp.addEventListener('abort', abort);
  if (giveUp.aborted) abort();
  const end = await Promise.race([session.welcomed.then(() => undefined), session.ended]);
  giveUp.removeEventListener('abort', abort);
  if (!end) return session;
  session.carrier.destroy();
  return end.shouldReopen ? openSession(client, endpoint, giveUp) : end;
}

/** The error for a failed attempt to open a session, with the remedy for its status. */
export function attachError(address: string, { status, details }: StreamEnd): OutriggerError {
  const refused = `The host at ${address} refused the client: ${details.replace(/\.$/, '')}.`;
  switch (status) {
    case 'UNAUTHENTICATED':
      return new OutriggerError('unauthenticated', `${refused} Pass the host's token as the \`token\` option.`);
    case 'FAILED_PRECONDITION':
      return new OutriggerError('contract_mismatch', `${refused} Use the same binding for the client and the host.`);
    case 'RESOURCE_EXHAUSTED':
      return new OutriggerError('limit', refused, { option: 'maxClients' });
    default:
      return new OutriggerError('unavailable', `Cannot attach to a host at ${address}: ${details} (${status}).`);
  }
}
