import { OutriggerError } from '../api/outrigger-error.js';
import { BlobAssembler } from '../carriers/blob-assembler.js';
import type { Carrier, OpenCarrier, StreamEnd } from '../carriers/carrier.js';
import { holdProcess, releaseProcess } from '../event-loop/hold-process.js';
import { warnOnce } from '../event-loop/warn-once.js';
import type { AttachResponse, ClientMessage, Invoke, Result, Welcome } from '../generated/outrigger/v1/host.js';
import { ErrorCode } from '../generated/outrigger/v1/host.js';
import { type DecodeContext, decode } from '../values/decode.js';
import type { EncodeContext, EncodingClient } from '../values/encode-context.js';
import { handleOf } from '../values/handle-state.js';
import { CallTable } from './call-table.js';
import { CallbackTable } from './callback-table.js';
import { errorFromFailure } from './failure.js';
import type { HandleFactory } from './handle-table.js';
import { HandleTable } from './handle-table.js';
import type { Request } from './request.js';

/** The version of `host.proto` that this client speaks. */
const PROTOCOL_VERSION = 1;
const none: never[] = [];

/** What a session needs from the client that it belongs to. */
export interface SessionClient extends EncodingClient {
  readonly createHandle: HandleFactory;
  /** Whether the user has closed the client. */
  readonly closed: boolean;
  /** Whether its calls block the thread, and return values. */
  readonly isSync: boolean;
  /** Sends a request when its turn comes, and returns its promise. */
  submit(request: Request): Promise<unknown>;
  /** Runs a callback that the library has called, and answers the host. */
  runCallback(session: Session, invoke: Invoke, blobs: readonly Uint8Array[]): void;
  /** Reports an error that no call can be rejected with. */
  reportError(error: unknown): void;
}

/** An open subscription, as its session sees it. */
export interface OpenSubscription {
  /**
   * Stops it from taking more items. Resolves when those already raised have arrived, or have been
   * discarded.
   */
  seal(discard?: boolean): Promise<void>;
  /** Ends it with this error. */
  fail(error: unknown): void;
}

/**
 * A client's connection to one host, with everything that ends when the connection does: unanswered
 * calls, handles, callbacks and subscriptions. A client gets a new session each time that its host
 * is replaced.
 */
export class Session {
  readonly handles: HandleTable;
  readonly callbacks = new CallbackTable();
  readonly subscriptions = new Set<OpenSubscription>();
  readonly calls = new CallTable<Request>();
  readonly carrier: Carrier;
  /**
   * Resolves when the host has accepted the client. It never rejects: a failure shows in `ended`.
   */
  readonly welcomed: Promise<Welcome>;
  /**
   * Resolves when the carrier's stream has ended. Whoever opened the session then finds out why,
   * and calls `lose`.
   */
  readonly ended: Promise<StreamEnd>;
  /** The host's answer to the hello. */
  welcome?: Welcome;
  /** Why the session is over. It is unset until then. */
  loss?: OutriggerError;
  /** Whether the host has answered any call. */
  hasAnswered = false;
  /** How many batches have arrived. */
  received = 0;
  readonly #contextWithoutBlobs: DecodeContext;
  readonly #blobs = new BlobAssembler();
  #onWelcome!: (welcome: Welcome) => void;
  #writable = true;
  /** How many callbacks the host is waiting for. While there is one, Node is kept alive. */
  #invocations = 0;

  constructor(
    readonly client: SessionClient,
    openCarrier: OpenCarrier,
  ) {
    this.handles = new HandleTable(this, client.createHandle);
    this.#contextWithoutBlobs = { handles: this.handles, callbacks: this.callbacks, blobs: none };
    this.welcomed = new Promise((resolve) => {
      this.#onWelcome = resolve;
    });
    let onEnd!: (end: StreamEnd) => void;
    this.ended = new Promise((resolve) => {
      onEnd = resolve;
    });
    this.carrier = openCarrier({ onResponse: (response) => this.#receive(response), onEnd });
    const { digest } = client.catalog.contract;
    this.post({
      $case: 'hello',
      value: { protocolVersion: PROTOCOL_VERSION, digest, takesEchoes: true, memoryName: '' },
    });
  }

  /** Whether the client itself has ended the stream, or begun to. */
  get leaving(): boolean {
    return !this.#writable;
  }

  /** Sends one message, unless the session is ending. `bytes` is an estimate of its size. */
  post(message: ClientMessage['kind'], bytes?: number): void {
    if (this.#writable) this.carrier.send(message, bytes);
  }

  /** Sends a call now. It never throws: a failure rejects the request. */
  send(request: Request): void {
    if (request.settled) return;
    const { call, context } = request;
    try {
      if (this.loss) {
        throw new OutriggerError(this.loss.code, this.loss.message, {
          ...this.loss,
          started: false,
        });
      }
      call.callbacks = this.sendAttachments(context);
    } catch (error) {
      request.fail(error);
      return;
    }
    request.session = this;
    this.calls.add(request);
    const overtakes = request.isThreadSafe || call.within !== 0;
    if (this.#writable) this.carrier.send({ $case: 'call', value: call }, context.bytes, overtakes);
    // The carrier has serialized the arguments. They may be large, so they are not kept.
    call.arguments = none;
    request.onSent?.();
  }

  /**
   * Prepares the host for a message that is about to be sent: opens its sinks, registers its
   * callbacks and sends its blobs. Returns the callbacks' ids.
   *
   * If the message holds a handle or a sink of another session, this throws before it has done
   * anything.
   */
  sendAttachments({ attachments, member }: EncodeContext): number[] {
    if (attachments.length === 0) return none;
    for (const attachment of attachments) {
      if (attachment.kind === 'sink') attachment.sink.checkUsable(this, member);
      if (attachment.kind === 'handle') this.#checkOwns(attachment.handle, member);
    }
    const callbacks = new Set<number>();
    for (const attachment of attachments) {
      if (attachment.kind === 'sink') attachment.sink.open(this);
      if (attachment.kind === 'callback' && !callbacks.has(attachment.callback.id)) {
        callbacks.add(attachment.callback.id);
        this.callbacks.mention(attachment.callback);
      }
    }
    // Blobs go last, since they must come directly before their message.
    for (const attachment of attachments) {
      if (attachment.kind === 'blob' && this.#writable) this.carrier.sendBlob(attachment.data);
    }
    return [...callbacks];
  }

  /** Keeps Node alive for a callback, until `endInvocation` or the end of the session. */
  beginInvocation(): void {
    if (this.#invocations++ === 0) holdProcess();
  }

  endInvocation(): void {
    if (!this.loss && --this.#invocations === 0) releaseProcess();
  }

  /**
   * Tells the host that the client is leaving. Results can still arrive, but nothing more is sent.
   */
  halfClose(): void {
    if (this.#writable) this.carrier.halfClose();
    this.#writable = false;
  }

  /** Ends everything that the session holds. `errorFor` makes each unanswered call's own error. */
  lose(loss: OutriggerError, errorFor: (request: Request) => OutriggerError): void {
    this.loss = loss;
    this.#writable = false;
    this.carrier.destroy();
    this.callbacks.clear();
    // A callback may never settle, and nobody waits for its answer any more.
    if (this.#invocations > 0) releaseProcess();
    this.#invocations = 0;
    for (const request of this.calls.values()) {
      this.calls.take(request.call.id);
      if (!request.settled) request.fail(errorFor(request));
      request.onLateAnswer?.();
    }
    for (const subscription of this.subscriptions) subscription.fail(loss);
  }

  /** The context for decoding a message of this session that came with these blobs. */
  decodeContext(blobs: readonly Uint8Array[]): DecodeContext {
    return blobs.length === 0 ? this.#contextWithoutBlobs : { ...this.#contextWithoutBlobs, blobs };
  }

  #checkOwns(handle: object, member: string): void {
    const state = handleOf(handle);
    if (!state || state.session === this) return;
    const message = `${member}: the object belongs to another client. A handle only works with the host that made it.`;
    throw state.errorIfEnded(member) ?? new OutriggerError('invalid_argument', message, { member });
  }

  /** Handles one batch of the host's messages, in order. */
  #receive({ messages }: AttachResponse): void {
    this.received++;
    for (const { kind } of messages) {
      if (this.loss) return;
      switch (kind?.$case) {
        case 'result':
          this.#finish(kind.value, this.decodeContext(this.#blobs.take()));
          break;
        case 'invoke':
          this.client.runCallback(this, kind.value, this.#blobs.take());
          break;
        case 'drop':
          this.callbacks.drop(kind.value);
          break;
        case 'chunk':
          this.#blobs.add(kind.value);
          break;
        case 'ended':
          this.handles.end(kind.value.id, 'ended');
          break;
        case 'warning':
          warnOnce(kind.value.message);
          break;
        case 'weight':
          this.handles.weigh(kind.value.handle, kind.value.bytes);
          break;
        case 'welcome':
          this.welcome = kind.value;
          this.#onWelcome(kind.value);
      }
    }
  }

  /**
   * Settles the call that this result answers, after writing back what the library changed in its
   * arguments.
   */
  #finish({ id, value, updates, failure, errorNumber: errno, lastError }: Result, context: DecodeContext): void {
    const request = this.calls.take(id);
    if (!request) return;
    this.hasAnswered = true;
    try {
      // Values are decoded even if nobody waits for them any more. That counts the handles in them,
      // which are then released when they are garbage collected.
      const handle =
        request.feedsChain && updates.length === 0 && value?.kind?.$case === 'handle' ? value.kind.value : undefined;
      const result = handle ? this.handles.receive(handle, true) : decode(value, context);
      for (const update of updates) {
        const content = decode(update.value, { ...context, echo: (slot, at) => request.context.echo(slot, at) });
        if (!request.settled) request.context.update(update.slot, content);
      }
      // A call such as Lua's `luaL_error` is made in order to jump, so it need not be awaited.
      if (failure?.code === ErrorCode.JUMPED) request.mayGoUnheard = true;
      if (request.thrown) request.fail(request.thrown.error);
      else if (failure) request.fail(errorFromFailure(failure, request.context.member, request.signature));
      else request.succeed(request.buildResult ? request.buildResult(result, { errno, lastError }) : result);
    } catch (error) {
      request.fail(error);
    }
    request.onLateAnswer?.();
  }
}
