import type { RestartOptions } from '../api/options.js';
import type { OutriggerError } from '../api/outrigger-error.js';
import type { Request } from '../session/request.js';
import type { Session, SessionClient } from '../session/session.js';

/**
 * Why a session ended: one error for the client as a whole, and one for each call that was not
 * answered.
 */
export interface Loss {
  readonly error: OutriggerError;
  errorFor(request: Request): OutriggerError;
}

/** A host with which the client has an open session. */
export interface AttachedHost {
  readonly session: Session;
  /**
   * Its process id on this machine, if the host cannot know that. Under Wine, the id that the host
   * reports names some other process.
   */
  readonly pid?: number;
  /** Resolves when the host is lost, unless `stop` came first. */
  readonly lost: Promise<Loss>;
  /**
   * The same for a thread that is blocked: the loss, if the host is lost by now. `hasEnded` says that
   * its session is known to be over, so there must be one.
   */
  lossNow(hasEnded: boolean): Loss | undefined;
  /** Ends a host whose library is stuck, giving this reason. Only a launched host can be ended. */
  kill?(reason: string): void;
  /**
   * Leaves a served host, or stops a launched one. Resolves to an error if that did not exit
   * cleanly.
   */
  stop(): Promise<OutriggerError | undefined>;
}

/** Where a client gets its hosts: by launching them, or by connecting to a served one. */
export interface HostSource {
  /**
   * How a lost host is replaced. If it is `false`, the host is not replaced. If it is unset, each
   * call may make one attempt.
   */
  readonly restart?: Required<RestartOptions> | false;
  /** How long a cancelled call may run on before the host is killed. */
  readonly killAfterMs?: number;
  /**
   * Gets a host and opens a session with it. On failure it rejects with an `OutriggerError` and
   * leaves nothing behind. It gives up soon after `closed` aborts.
   */
  attach(client: SessionClient, closed: AbortSignal): Promise<AttachedHost>;
}
