import type { SubscribeOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Subscription } from '../api/subscription.js';
import { Overflow } from '../generated/outrigger/v1/host.js';
import { holdAlive, letGo } from '../scheduling/keep-alive.js';
import { settlesWithin } from '../scheduling/settles-within.js';
import { watchSignal } from '../scheduling/watch-signal.js';
import { errorOf } from '../session/failure.js';
import type { Session } from '../session/session.js';
import { unlisten } from '../session/unlisten.js';
import { Blobs } from '../transport/blobs.js';
import type { EventBatch } from '../transport/event-batch.js';
import type { Ending } from '../transport/link.js';
import { decodeArguments } from '../values/decode.js';
import { Mismatch } from '../values/mismatch.js';
import { ItemQueue } from './item-queue.js';

const overflows = { block: Overflow.UNSPECIFIED, 'drop-oldest': Overflow.DROP_OLDEST, fail: Overflow.FAIL };
const LARGEST = 2 ** 32 - 1;

/** How long a stream that broke waits for its session to say why. */
const EXPLANATION_MS = 3000;

let lastId = 0;

/** A subscription. Its queue is in the host; this side holds one batch, and asks for the next when that is used up. */
export class EventStream<TItem = unknown> implements Subscription<TItem> {
  readonly id = ++lastId;
  dropped = 0;
  /** The object whose event this is, which must not be collected while the stream is open. */
  source?: object;
  readonly #options: Required<Omit<SubscribeOptions, 'signal'>>;
  readonly #items = new ItemQueue<TItem>(() => this.#pull());
  readonly #blobs = new Blobs();
  readonly #ended: Promise<void>;
  #onEnded!: () => void;
  #unwatch?: () => void;
  #session?: Session;
  #pulling = false;
  #over = false;
  #closing?: Promise<void>;

  constructor({ capacity = 16384, overflow = 'block', stallMs = 30_000, signal }: SubscribeOptions = {}) {
    checkOption('capacity', capacity, Number.isInteger(capacity) && capacity >= 1, 'a positive integer');
    checkOption('overflow', overflow, Object.hasOwn(overflows, overflow), "'block', 'drop-oldest' or 'fail'");
    checkOption('stallMs', stallMs, stallMs > 0, 'a positive number');
    this.#options = { capacity, overflow, stallMs };
    this.#ended = new Promise((resolve) => {
      this.#onEnded = resolve;
    });
    const abort = (): void => {
      this.#items.abandon(new OutriggerError('aborted', 'The subscription was aborted.', { cause: signal?.reason }));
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

  /** Throws unless it can be passed to this session's library. */
  checkUsable(session: Session, member: string): void {
    if (this.#items.error) throw this.#items.error.value;
    const problem =
      this.#over || this.#closing
        ? 'has ended'
        : (this.#session ?? session) !== session && 'is in use with another client';
    if (!problem) return;
    throw new OutriggerError(
      'invalid_argument',
      `${member}: the event stream ${problem}. Make another with events().`,
      { member },
    );
  }

  open(session: Session): void {
    if (this.#session) return;
    this.#session = session;
    session.streams.add(this);
    holdAlive();
    const { capacity, overflow, stallMs } = this.#options;
    const limits = { capacity: Math.min(capacity, LARGEST), stallMs: Math.min(Math.ceil(stallMs), LARGEST) };
    session.post({ $case: 'open', value: { id: this.id, overflow: overflows[overflow], ...limits } });
    session.link.subscribe(
      { session: session.welcome?.session ?? '', subscription: this.id },
      { onResponse: (response) => this.#receive(response, session), onEnd: (ending) => void this.#broke(ending) },
    );
    if (this.#items.waiting) this.#pull();
  }

  /** Takes no more items, and fetches those that were raised. Resolves when it has them all. */
  seal(discard = false): Promise<void> {
    if (!this.#session) this.#end();
    if (this.#over) return this.#ended;
    this.#closing ??= this.#ended;
    this.#session?.post({ $case: 'seal', value: { id: this.id, discard } });
    this.#pull();
    return this.#ended;
  }

  /** Ends the loop with this error, after the items that have arrived. */
  fail(error: unknown): void {
    this.#end({ value: error });
  }

  /** For when the call that was to open it is never sent. */
  failIfUnused(error: unknown): void {
    if (!this.#session) this.fail(error);
  }

  /** Sealing goes first and out of turn: the library's thread may be blocked on this very queue. */
  #stop(discard: boolean): Promise<void> {
    const first = this.#closing === undefined;
    const ended = this.seal(discard);
    if (first) this.#closing = Promise.all([ended, this.#unhook()]).then(() => {});
    return this.#closing ?? ended;
  }

  async #unhook(): Promise<void> {
    if (this.#session) await unlisten(this.#session, { kind: { $case: 'sink', value: this.id } });
  }

  #pull(): void {
    if (this.#pulling || this.#over || !this.#session) return;
    this.#pulling = true;
    this.#session.post({ $case: 'pull', value: this.id });
  }

  #receive({ count, items, dropped, chunk, end }: EventBatch, session: Session): void {
    if (this.#over) return;
    if (chunk) this.#blobs.add(chunk);
    this.dropped += dropped;
    if (count > 0) {
      const incoming = { session, blobs: this.#blobs.take() };
      this.#pulling = false;
      this.#items.add(count, items((values) => decodeArguments(values, incoming)) as () => TItem);
    }
    if (end) {
      this.#end(end.failure && { value: errorOf(end.failure) });
      void this.#stop(false);
    } else if (this.#closing || this.#items.waiting) {
      this.#pull();
    }
  }

  /** The stream ended with no last response. Mostly the host is gone, and the session will fail it with the reason. */
  async #broke({ status, details }: Ending): Promise<void> {
    if (this.#over || (await settlesWithin(EXPLANATION_MS, this.#ended))) return;
    this.fail(new OutriggerError('unavailable', `The event stream broke: ${details} (${status}). Subscribe again.`));
    void this.#stop(true);
  }

  #end(error?: { value: unknown }): void {
    if (this.#over) return;
    this.#over = true;
    this.#unwatch?.();
    this.#items.end(error);
    if (this.#session?.streams.delete(this)) letGo();
    this.source = undefined;
    this.#onEnded();
  }
}

function checkOption(name: string, value: unknown, valid: boolean, expected: string): void {
  if (!valid) throw new Mismatch(expected, value).toError('subscribe', name);
}
