import { OutriggerError } from '../api/outrigger-error.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import { type Call, Operation } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import type { Frame } from '../scheduling/frame.js';
import type { Outgoing } from '../values/outgoing.js';
import { throwToCaller } from './caller-stack.js';
import type { Session } from './session.js';

const none: never[] = [];

/** One call, from when it is encoded until its promise settles and its host has answered. */
export class Request {
  readonly call: Call;
  readonly promise: Promise<unknown>;
  settled = false;
  /** Names the parameters in a host's complaint. */
  signature?: Signature;
  /** Makes what the promise resolves to, if that is more than the result. */
  shape?: (result: unknown, errno: number) => unknown;
  onSent?: () => void;
  onSettled?: (request: Request) => void;
  /** Set once it is sent. */
  session?: Session;
  /** The frame that made it, which the callbacks that it causes continue. */
  frame?: Frame;
  site?: Error;
  /** What the first callback to fail during this call threw. */
  thrown?: { readonly error: unknown };
  /** Set when the caller has given up on a call that the host still has; called when the host answers. */
  onLateAnswer?: () => void;
  #resolve!: (value: unknown) => void;

  /** The name of the member, for messages, is `outgoing.member`. */
  constructor(
    readonly outgoing: Outgoing,
    operation: Operation,
    member: number,
    target: number,
    args: Value[],
  ) {
    this.call = {
      id: 0,
      operation,
      member,
      target,
      arguments: args,
      within: 0,
      callbacks: none,
      classArguments: none,
      memberArguments: none,
      memory: undefined,
    };
    this.promise = new Promise((resolve) => {
      this.#resolve = resolve;
    });
  }

  /** It gives something back, so no limit, deadline or earlier crash may stop it. */
  get cleansUp(): boolean {
    return this.call.operation === Operation.DISPOSE || this.call.operation === Operation.UNLISTEN;
  }

  succeed(value: unknown): void {
    if (this.#settle()) this.#resolve(value);
  }

  /** An `OutriggerError` must be this call's own, since it gets this call's stack. */
  fail(error: unknown): void {
    if (!this.#settle()) return;
    const own = error instanceof OutriggerError && error !== this.thrown?.error;
    this.#resolve(own ? throwToCaller(error, this.site) : Promise.reject(error));
    if (this.session) return;
    for (const attachment of this.outgoing.attachments) {
      if (attachment.kind === 'sink') attachment.sink.failIfUnused(error);
    }
  }

  #settle(): boolean {
    if (this.settled) return false;
    this.settled = true;
    this.onSettled?.(this);
    return true;
  }
}
