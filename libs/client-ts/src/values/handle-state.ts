import { OutriggerError } from '../api/outrigger-error.js';
import type { Catalog } from '../contract/catalog.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';

/** The key under which a handle's object keeps its `HandleState`. */
export const HANDLE = Symbol('outrigger.handle');

/** The ways in which a handle can end, each with the words that complete "the object …". */
const endings = {
  disposed: 'was disposed',
  ended: 'has ended: the library took it over, or what it was borrowed from was disposed',
  lent: 'was only lent to a callback, which has returned. Copy what you need inside the callback',
  chained: 'was released when the chain of calls on it ended. To keep an object, await it first',
};

export type HandleEnding = keyof typeof endings;

/** The session that a handle belongs to, as far as the handle needs it. */
export interface HandleSession {
  readonly client: { readonly catalog: Catalog };
  readonly handles: HandleLifetimes;
  /** Why the session is over. It is unset until then. */
  readonly loss?: OutriggerError;
}

/** Ends handles. The session's `HandleTable` implements it, and explains each method. */
export interface HandleLifetimes {
  end(id: number, ending: HandleEnding): void;
  leaveToCollector(state: HandleState): void;
  dropUserRef(state: HandleState): void;
  release(state: HandleState): void;
}

/**
 * What the client knows of a handle. It must not hold an object that the user has strongly, or that
 * object would never be garbage collected.
 */
export class HandleState {
  /** How many times the host has sent the handle. A release gives this count back. */
  sends = 0;
  /**
   * How many references may have reached the user. A result that was only used in a chain of calls
   * drops its reference, so that it is released without waiting for the garbage collector.
   */
  userRefs = 0;
  /** How the handle ended. It is unset while the handle can be used. */
  ending?: HandleEnding;
  /** The call that disposes it, once that has been made. */
  disposal?: Promise<unknown>;
  /** Its object, once the user may have that. */
  object?: WeakRef<object>;
  /** Its object, while only a chain of calls has that. The chain releases it, and so spares the collector. */
  chainedObject?: object;

  constructor(
    readonly session: HandleSession,
    readonly id: number,
    readonly types: readonly TypeRef[],
  ) {}

  /** The error for using the handle in `member`, if the handle has ended or its host is gone. */
  errorIfEnded(member: string): OutriggerError | undefined {
    if (this.ending) {
      return new OutriggerError('disposed', `${member}: the object ${endings[this.ending]}.`, {
        member,
        reason: 'disposed',
      });
    }
    const cause = this.session.loss;
    if (!cause) return undefined;
    return new OutriggerError('disposed', `${member}: the object belongs to a host that is gone. ${cause.message}`, {
      member,
      reason: 'host_gone',
      cause,
    });
  }
}

/** The state of a handle, or of a view of one. */
export function handleOf(value: unknown): HandleState | undefined {
  return (value as { [HANDLE]?: HandleState } | null | undefined)?.[HANDLE];
}
