import { OutriggerError } from '../api/outrigger-error.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';
import type { Session } from './session.js';

export const HANDLE = Symbol('outrigger.handle');

const endings = {
  disposed: 'was disposed',
  ended: 'has ended: the library took it over, or what it was borrowed from was disposed',
  lent: 'was only lent to a callback, which has returned. Copy what you need inside the callback',
  chained: 'was released when the chain of calls on it ended. To keep an object, await it first',
};

export type HandleEnding = keyof typeof endings;

/** What the client knows of a handle. It must not refer to the handle's object, or that would never be collected. */
export class HandleState {
  /** How many times the host has sent it. */
  sends = 0;
  /** How many of those may have reached the user. A result that was only chained on gives its claim back. */
  claims = 0;
  ending?: HandleEnding;
  disposal?: Promise<unknown>;

  constructor(
    readonly session: Session,
    readonly id: number,
    readonly types: readonly TypeRef[],
    readonly object: WeakRef<object>,
  ) {}

  /** Why it can no longer be used, if so. */
  refusal(member: string): OutriggerError | undefined {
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
