import type { SubscribeOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Subscription } from '../api/subscription.js';
import { BlobAssembler } from '../carriers/blob-assembler.js';
import type { StreamEnd } from '../carriers/carrier.js';
import type { EventBatch } from '../carriers/event-batch.js';
import { holdProcess, releaseProcess } from '../event-loop/hold-process.js';
import { settlesWithin } from '../event-loop/settles-within.js';
import { watchSignal } from '../event-loop/watch-signal.js';
import { Overflow } from '../generated/outrigger/v1/host.js';
import { errorFromFailure } from '../session/failure.js';
import type { Session } from '../session/session.js';
import { decodeArguments } from '../values/decode.js';
import { EventSink } from '../values/event-sink.js';
import { Mismatch } from '../values/mismatch.js';
import { ItemQueue } from './item-queue.js';
import { unlisten } from './unlisten.js';

const overflows = {
  block: Overflow.UNSPECIFIED,
  'drop-oldest': Overflow.DROP_OLDEST,
  fail: Overflow.FAIL,
};
/** The largest number that the fields of an `Open` message hold. */
const MAX_UINT32 = 2 ** 32 - 1;

/** How long a stream that broke waits for its session to say why. */
const EXPLANATION_MS = 3000;

let lastId = 0;

/**
 * A subscription. Its items wait in a queue in the host. This side holds one batch, and pulls the
 * next when the reader has used that up.
 */
export class EventStream<TItem = unknown> extends EventSink implements Subscription<TItem> {
  readonly id = ++lastId;
  dropped = 0;
  /** The object whose event this is, which must not be collected while the stream is open. */
  source?: object;
  readonly #options: Required<Omit<SubscribeOptions, 'signal'>>;
  readonly #items = new ItemQueue<TItem>(() => this.#pull());
  readonly #blobs = new BlobAssembler();
  /** Resolves when no more items will arrive. */
  readonly #ended: Promise<void>;
  #onEnded!: () => void;
  #unwatch?: () => void;
  #session?: Session;
  /** Whether a batch has been asked for and has not arrived. */
  #pulling = false;
  #hasEnded = false;
  #closing?: Promise<void>;

  constructor({ capacity = 16384, overflow = 'block', stallMs = 30_000, signal }: SubscribeOptions = {}) {
    super();
    checkOption('capacity', capacity, Number.isInteger(capacity) && capacity >= 1, 'a positive integer');
    checkOption('overflow', overflow, Object.hasOwn(overflows, overflow), "'block', 'drop-oldest' or 'fail'");
    checkOption('stallMs', stallMs, stallMs > 0, 'a positive number');
    this.#options = { capacity, overflow, stallMs };
    this.#ended = new Promise((resolve) => {
      this.#onEnded = resolve;
    });
    const abort = (): void => {
      const details = { cause: signal?.reason };
      this.#items.abandon(new OutriggerError('aborted', 'The subscription was aborted.', details));
      void this.#stop(true);
    };
    if (signal?.aborted) abort();
    else if (signal) this.#unwatch = watchSignal(signal, abort);
  }

  get [Symbol.toStringTag](): string {
    return 'Subscription';
  }

  [Symbol.asyncIterator](): AsyncIterableIterator<TItem> {
    return {
      next: () => this.#items.next(),
      return: async () => {
        this.#items.abandon();
        await this.#stop(true);
        return { done: true, value: undefined };
      },
      [Symbol.asyncIterator]() {
        return this;
      },
    };
  }

  close(): Promise<void> {
    return this.#stop(false);
  }

  [Symbol.asyncDispose](): Promise<void> {
    return this.close();
  }

  /** Throws unless the stream can be passed to this session's library. */
  checkUsable(session: Session, member: string): void {
    if (this.#items.error) throw this.#items.error.value;
    const hasEnded = this.#hasEnded || this.#closing !== undefined;
    const isInUseElsewhere = this.#session !== undefined && this.#session !== session;
    if (!hasEnded && !isInUseElsewhere) return;
    const problem = hasEnded ? 'has ended' : 'is in use with another client';
    const message = `${member}: the event stream ${problem}. Make another with events().`;
    throw new OutriggerError('invalid_argument', message, { member });
  }

  /** Opens the subscription in the host. Node stays alive until it ends. */
  open(session: Session): void {
    if (this.#session) return;
    this.#session = session;
    session.subscriptions.add(this);
    holdProcess();
    const { capacity, overflow, stallMs } = this.#options;
    const limits = {
      capacity: Math.min(capacity, MAX_UINT32),
      stallMs: Math.min(Math.ceil(stallMs), MAX_UINT32),
    };
    session.post({
      $case: 'open',
      value: { id: this.id, overflow: overflows[overflow], ...limits },
    });
    session.carrier.subscribe(
      { session: session.welcome?.session ?? '', subscription: this.id },
      {
        onResponse: (response) => this.#receive(response, session),
        onEnd: (end) => void this.#onStreamEnd(end),
      },
    );
    if (this.#items.waiting) this.#pull();
  }

  /**
   * Tells the host to take no more items, and fetches those that were already raised, unless
   * `discard` is set. Resolves when the stream has ended.
   */
  seal(discard = false): Promise<void> {
    if (!this.#session) this.#end();
    if (this.#hasEnded) return this.#ended;
    this.#closing ??= this.#ended;
    this.#session?.post({ $case: 'seal', value: { id: this.id, discard } });
    this.#pull();
    return this.#ended;
  }

  /** Ends the loop with this error, after the items that have arrived. */
  fail(error: unknown): void {
    this.#end({ value: error });
  }

  /** Fails the stream if the call that was to open it was never sent. */
  failIfUnused(error: unknown): void {
    if (!this.#session) this.fail(error);
  }

  /**
   * Seals the stream and removes its listener from the library. The seal goes first and does not
   * queue behind calls, since the library's thread may be blocked on this very stream.
   */
  #stop(discard: boolean): Promise<void> {
    const first = this.#closing === undefined;
    const ended = this.seal(discard);
    if (first) this.#closing = Promise.all([ended, this.#removeListener()]).then(() => {});
    return this.#closing ?? ended;
  }

  async #removeListener(): Promise<void> {
    if (this.#session) await unlisten(this.#session, { kind: { $case: 'sink', value: this.id } });
  }

  /** Asks the host for the next batch. */
  #pull(): void {
    if (this.#pulling || this.#hasEnded || !this.#session) return;
    this.#pulling = true;
    this.#session.post({ $case: 'pull', value: this.id });
  }

  #receive({ count, items, dropped, chunk, end }: EventBatch, session: Session): void {
    if (this.#hasEnded) return;
    if (chunk) this.#blobs.add(chunk);
    this.dropped += dropped;
    if (count > 0) {
      const context = session.decodeContext(this.#blobs.take());
      this.#pulling = false;
      this.#items.add(count, items((values) => decodeArguments(values, context)) as () => TItem);
    }
    if (end) {
      this.#end(end.failure && { value: errorFromFailure(end.failure) });
      void this.#stop(false);
    } else if (this.#closing || this.#items.waiting) {
      this.#pull();
    }
  }

  /**
   * Handles a stream that ended without its last response. Usually the host is gone, and the
   * session soon fails the stream with the real reason, so this waits for that first.
   */
  async #onStreamEnd({ status, details }: StreamEnd): Promise<void> {
    if (this.#hasEnded || (await settlesWithin(EXPLANATION_MS, this.#ended))) return;
    const message = `The event stream broke: ${details} (${status}). Subscribe again.`;
    this.fail(new OutriggerError('unavailable', message));
    void this.#stop(true);
  }

  #end(error?: { value: unknown }): void {
    if (this.#hasEnded) return;
    this.#hasEnded = true;
    this.#unwatch?.();
    this.#items.end(error);
    if (this.#session?.subscriptions.delete(this)) releaseProcess();
    this.source = undefined;
    this.#onEnded();
  }
}

function checkOption(name: string, value: unknown, valid: boolean, expected: string): void {
  if (!valid) throw new Mismatch(expected, value).toError('subscribe', name);
}
