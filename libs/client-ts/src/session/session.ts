import { OutriggerError } from '../api/outrigger-error.js';
import type { Dispatcher } from '../client/dispatcher.js';
import type { EventStream } from '../events/event-stream.js';
import type { AttachResponse, ClientMessage, Result, Welcome } from '../generated/outrigger/v1/host.js';
import { Blobs } from '../transport/blobs.js';
import type { Endpoint } from '../transport/endpoint.js';
import type { Ending, Link } from '../transport/link.js';
import { decode, type Incoming } from '../values/decode.js';
import type { Outgoing } from '../values/outgoing.js';
import { answerInvocation } from './answer-invocation.js';
import { CallTable } from './call-table.js';
import { CallbackTable } from './callback-table.js';
import { errorOf } from './failure.js';
import { handleOf } from './handle-state.js';
import { HandleTable } from './handle-table.js';
import type { Request } from './request.js';

const PROTOCOL_VERSION = 1;
const none: never[] = [];

/** A client's life with one host: its `Attach` stream, and all that ends with it. */
export class Session {
  readonly handles: HandleTable;
  readonly callbacks = new CallbackTable();
  readonly streams = new Set<EventStream>();
  readonly calls = new CallTable<Request>();
  readonly link: Link;
  /** Resolves when the host has let the client in. It never rejects: see `ended`. */
  readonly welcomed: Promise<Welcome>;
  /** Resolves when the stream has ended. Its owner then finds out why, and calls `lose`. */
  readonly ended: Promise<Ending>;
  welcome?: Welcome;
  /** Why the session is over. */
  loss?: OutriggerError;
  /** Whether the host has answered any call. */
  proven = false;
  readonly #blobs = new Blobs();
  #onWelcome!: (welcome: Welcome) => void;
  #writable = true;

  constructor(
    readonly client: Dispatcher,
    LinkType: typeof Link,
    endpoint: Endpoint,
  ) {
    this.handles = new HandleTable(this, client.createHandle);
    this.welcomed = new Promise((resolve) => {
      this.#onWelcome = resolve;
    });
    let onEnd!: (ending: Ending) => void;
    this.ended = new Promise((resolve) => {
      onEnd = resolve;
    });
    this.link = new LinkType(endpoint, { onResponse: (response) => this.#receive(response), onEnd });
    const { digest } = client.catalog.contract;
    this.post({ $case: 'hello', value: { protocolVersion: PROTOCOL_VERSION, digest } });
  }

  /** Whether the client itself has ended the stream, or begun to. */
  get leaving(): boolean {
    return !this.#writable;
  }

  post(message: ClientMessage['kind'], bytes?: number): void {
    if (this.#writable) this.link.outbox.send(message, bytes);
  }

  send(request: Request): void {
    if (request.settled) return;
    const { call, outgoing } = request;
    try {
      if (this.loss) throw new OutriggerError(this.loss.code, this.loss.message, { ...this.loss, started: false });
      call.callbacks = this.attach(outgoing);
    } catch (error) {
      request.fail(error);
      return;
    }
    request.session = this;
    this.calls.add(request);
    this.post({ $case: 'call', value: call }, outgoing.bytes);
    // The arguments are written out now, and may be large.
    call.arguments = none;
    request.onSent?.();
  }

  /** Sends what must precede a message, and gives its callbacks' ids. Throws first if it holds another host's things. */
  attach({ attachments, member }: Outgoing): number[] {
    if (attachments.length === 0) return none;
    for (const attachment of attachments) {
      if (attachment.kind === 'sink') attachment.sink.checkUsable(this, member);
      const state = attachment.kind === 'handle' ? handleOf(attachment.handle) : undefined;
      if (!state || state.session === this) continue;
      const message = `${member}: the object belongs to another client. A handle only works with the host that made it.`;
      throw state.refusal(member) ?? new OutriggerError('invalid_argument', message, { member });
    }
    const callbacks = new Set<number>();
    for (const attachment of attachments) {
      if (attachment.kind === 'sink') attachment.sink.open(this);
      if (attachment.kind === 'callback' && !callbacks.has(attachment.callback.id)) {
        callbacks.add(attachment.callback.id);
        this.callbacks.mention(attachment.callback);
      }
    }
    // Last, since blobs must come directly before their message.
    for (const attachment of attachments) {
      if (attachment.kind === 'blob' && this.#writable) this.link.outbox.sendBlob(attachment.data);
    }
    return [...callbacks];
  }

  halfClose(): void {
    if (this.#writable) this.link.halfClose();
    this.#writable = false;
  }

  /** Ends everything that the session holds. `errorFor` makes each unanswered call's own error. */
  lose(loss: OutriggerError, errorFor: (request: Request) => OutriggerError): void {
    this.loss = loss;
    this.#writable = false;
    this.link.destroy();
    this.callbacks.clear();
    for (const request of this.calls.values()) {
      this.calls.take(request.call.id);
      if (!request.settled) request.fail(errorFor(request));
      request.onLateAnswer?.();
    }
    for (const stream of this.streams) stream.fail(loss);
  }

  #receive({ messages }: AttachResponse): void {
    for (const { kind } of messages) {
      if (this.loss) return;
      switch (kind?.$case) {
        case 'result':
          this.#finish(kind.value, { session: this, blobs: this.#blobs.take() });
          break;
        case 'invoke':
          answerInvocation(kind.value, { session: this, blobs: this.#blobs.take() });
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
        case 'welcome':
          this.welcome = kind.value;
          this.link.unref();
          this.#onWelcome(kind.value);
      }
    }
  }

  #finish({ id, value, updates, failure, errorNumber }: Result, incoming: Incoming): void {
    const request = this.calls.take(id);
    if (!request) return;
    this.proven = true;
    try {
      // Decoded even if nobody waits for them, so that the handles in them are counted and then collected.
      const result = decode(value, incoming);
      for (const update of updates) {
        const content = decode(update.value, incoming);
        if (!request.settled) request.outgoing.update(update.slot, content);
      }
      if (request.thrown) request.fail(request.thrown.error);
      else if (failure) request.fail(errorOf(failure, request.outgoing.member, request.signature));
      else request.succeed(request.shape ? request.shape(result, errorNumber) : result);
    } catch (error) {
      request.fail(error);
    }
    request.onLateAnswer?.();
  }
}
