import { OutriggerError } from '../api/outrigger-error.js';
import type { Dispatcher } from '../client/dispatcher.js';
import { Session } from '../session/session.js';
import type { Endpoint } from '../transport/endpoint.js';
import type { Ending, Link } from '../transport/link.js';

/** Loading gRPC takes as long as starting a host, so it is put off until a host is starting. */
export function loadLink(): typeof Link {
  return (require('../transport/link.js') as typeof import('../transport/link.js')).Link;
}

/** Attaches to a host. Gives how the attempt ended if the host did not let the client in, or `giveUp` aborted first. */
export async function openSession(
  client: Dispatcher,
  endpoint: Endpoint,
  giveUp: AbortSignal,
): Promise<Session | Ending> {
  const session = new Session(client, loadLink(), endpoint);
  const abort = (): void => session.link.destroy();
  giveUp.addEventListener('abort', abort);
  if (giveUp.aborted) abort();
  const ending = await Promise.race([session.welcomed.then(() => undefined), session.ended]);
  giveUp.removeEventListener('abort', abort);
  if (!ending) return session;
  session.link.destroy();
  return ending;
}

/** The error for an attempt to attach that ended so. */
export function refusalOf(address: string, { status, details }: Ending): OutriggerError {
  const said = `The host at ${address} refused the client: ${details.replace(/\.$/, '')}.`;
  switch (status) {
    case 'UNAUTHENTICATED':
      return new OutriggerError('unauthenticated', `${said} Pass the host's token as the \`token\` option.`);
    case 'FAILED_PRECONDITION':
      return new OutriggerError('contract_mismatch', `${said} Use the same binding for the client and the host.`);
    case 'RESOURCE_EXHAUSTED':
      return new OutriggerError('limit', said, { option: 'maxClients' });
    default:
      return new OutriggerError('unavailable', `Cannot attach to a host at ${address}: ${details} (${status}).`);
  }
}
