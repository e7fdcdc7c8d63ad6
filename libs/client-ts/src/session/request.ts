import { OutriggerError } from '../api/outrigger-error.js';
import type { CapturedCode } from '../contract/parameters.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import type { ClientMessage } from '../generated/outrigger/v1/host.js';
import { type Call, Operation } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import type { EncodeContext } from '../values/encode-context.js';
import { throwToCaller, withCallerStack } from './caller-stack.js';

const none: never[] = [];

/** Makes a call's result object from its plain result and the error codes that the host read. */
export type ResultBuilder = (result: unknown, captured: Record<CapturedCode, number>) => object;

/** The session that a request was sent on, as far as the request needs it. */
export interface MessageSender {
  post(message: ClientMessage['kind']): void;
}

/**
 * One call, from when it is encoded until its promise has settled and its host has answered. Every
 * kind of call takes this one path: members, operations on memory, and clean-up.
 */
export class Request {
  /** The message that goes to the host. */
  readonly call: Call;
  settled = false;
  /** Whether its member is thread-safe, so that it may overtake calls that have to wait. */
  isThreadSafe = false;
  /** Supplies the parameter's name when the host rejects an argument. */
  signature?: Signature;
  /** Builds what the promise resolves to, for a call that has outputs or reports an error code. */
  buildResult?: ResultBuilder;
  onSent?: () => void;
  onSettled?: (request: Request) => void;
  /** The session that it was sent on. It is unset until then. */
  session?: MessageSender;
  /**
   * The callback frame that the call was made in. The scheduler keeps it here as the parent of any
   * callback that the call causes. The session never looks at it.
   */
  frame?: object;
  /** Holds the caller's stack, if that was captured. */
  callSite?: Error;
  /** What the first callback to fail during this call threw. */
  thrown?: { readonly error: unknown };
  /**
   * Set when the caller has given up on a call that the host still has; called when the host
   * answers.
   */
  onLateAnswer?: () => void;
  /** Whether its caller blocks the thread for it. It then settles in `outcome`, and not in `promise`. */
  blocks = false;
  /** Whether it may be rejected with nobody awaiting it, and that is no fault. */
  mayGoUnheard = false;
  #value: unknown;
  #failure?: { readonly error: unknown };
  /** The calls that were sent ahead to use its result. */
  #linked?: Request[];
  #promise?: Promise<unknown>;
  #resolve?: (value: unknown) => void;

  /**
   * `context` is the one that encoded `args`. `member` is an index in the contract, and `target` is
   * the id of the handle that the call is made on, or 0.
   */
  constructor(
    readonly context: EncodeContext,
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
      links: none,
    };
  }

  /** It is made on first use, since a blocking call needs none. */
  get promise(): Promise<unknown> {
    this.#promise ??= new Promise((resolve) => {
      this.#resolve = resolve;
    });
    return this.#promise;
  }

  /**
   * Whether the call releases something. No limit, deadline or earlier crash may stop such a call.
   */
  get isCleanup(): boolean {
    return this.call.operation === Operation.DISPOSE || this.call.operation === Operation.UNLISTEN;
  }

  succeed(value: unknown): void {
    if (!this.#settle()) return;
    if (this.blocks) this.#value = value;
    else this.#resolvePromise(value);
  }

  /** Returns the result of a blocking call that has settled, or throws its error. */
  outcome(): unknown {
    if (this.#failure) throw this.#failure.error;
    return this.#value;
  }

  /** Whether its result will go to a chain that has a linked call. */
  get feedsChain(): boolean {
    return this.#linked !== undefined && !this.settled && !this.thrown;
  }

  addLinked(request: Request): void {
    if (this.#linked) this.#linked.push(request);
    else this.#linked = [request];
  }

  /** Keeps the calls that use its result from starting. The host cannot know that it has failed here. */
  cancelLinked(): void {
    for (const { session, call } of this.#linked?.splice(0) ?? []) session?.post({ $case: 'cancel', value: call.id });
  }

  /**
   * Rejects the call. An `OutriggerError` must not be shared with another call, since it is given
   * this call's stack.
   */
  fail(error: unknown): void {
    if (!this.#settle()) return;
    const own = error instanceof OutriggerError && error !== this.thrown?.error;
    if (this.blocks) this.#failure = { error: own ? withCallerStack(error) : error };
    else this.#resolvePromise(own ? throwToCaller(error, this.callSite) : Promise.reject(error));
    if (this.mayGoUnheard) this.promise.catch(() => {});
    if (this.session) return;
    // The call was never sent, so a sink in its arguments will never be opened.
    for (const attachment of this.context.attachments) {
      if (attachment.kind === 'sink') attachment.sink.failIfUnused(error);
    }
  }

  #resolvePromise(value: unknown): void {
    if (this.#resolve) this.#resolve(value);
    else this.#promise = Promise.resolve(value);
  }

  /** Marks the call as settled. Returns false if it already was. */
  #settle(): boolean {
    if (this.settled) return false;
    this.settled = true;
    this.onSettled?.(this);
    return true;
  }
}
