import type { RestartOptions } from '../api/options.js';
import type { OutriggerError } from '../api/outrigger-error.js';
import type { Request } from '../session/request.js';
import type { Session } from '../session/session.js';
import type { Dispatcher } from './dispatcher.js';

/** Why a session ended, for the client as a whole and for each call that it had not answered. */
export interface Loss {
  readonly error: OutriggerError;
  errorFor(request: Request): OutriggerError;
}

/** A host that has let a client in. */
export interface AttachedHost {
  readonly session: Session;
  /** Its process on this machine, if the host cannot know that: under Wine, its own id names some other process. */
  readonly pid?: number;
  /** Resolves when the host is lost, unless `stop` came first. */
  readonly lost: Promise<Loss>;
  /** Ends a host whose library is stuck, giving this reason. Only a launched host can be ended. */
  kill?(reason: string): void;
  /** Lets go of the host. Resolves to an error if a launched one did not exit cleanly. */
  stop(): Promise<OutriggerError | undefined>;
}

/** Where a client gets its hosts. */
export interface HostSource {
  /** Unset: every call may try again, once. `false`: a lost host is not replaced. */
  readonly restart?: Required<RestartOptions> | false;
  /** How long a cancelled call may run on before the host is killed. */
  readonly killAfterMs?: number;
  /** Rejects with an `OutriggerError`, soon after `closed` aborts at the latest, leaving nothing behind. */
  attach(client: Dispatcher, closed: AbortSignal): Promise<AttachedHost>;
}
