import { BinaryWriter } from '@bufbuild/protobuf/wire';
import { ClientMessage } from '../generated/outrigger/v1/host.js';
import { chunksOf } from './chunks-of.js';

/** A batch goes once it has this many messages, so that the host works on it while the next is made. */
const BATCH_MESSAGES = 128;
const BATCH_BYTES = 1024 * 1024;

/** The tag of `AttachRequest.messages`. */
const MESSAGES_TAG = 10;

type Write = (batch: Uint8Array, done: () => void) => void;

/** Sends a client's messages in order and in batches, with one write under way at a time. */
export class Outbox {
  readonly #write: Write;
  readonly #writer = new BinaryWriter();
  /** Batches that are complete. A blob is a generator, so that only one of its chunks is copied at a time. */
  readonly #ready: Iterator<Uint8Array>[] = [];
  #messages = 0;
  #bytes = 0;
  #busy = false;
  #onEmpty?: () => void;

  constructor(write: Write) {
    this.#write = write;
  }

  /** `bytes` is an estimate of the message's size. */
  send(kind: ClientMessage['kind'], bytes = 0): void {
    ClientMessage.encode({ kind }, this.#writer.uint32(MESSAGES_TAG).fork()).join();
    this.#bytes += bytes;
    if (++this.#messages >= BATCH_MESSAGES || this.#bytes >= BATCH_BYTES) this.#cut();
    this.#schedule();
  }

  /** `blob` is read as it is sent, not now. */
  sendBlob(blob: Uint8Array): void {
    this.#cut();
    this.#ready.push(chunksOf(blob));
    this.#schedule();
  }

  /** Calls `then` once all that was sent has been written. */
  whenEmpty(then: () => void): void {
    this.#onEmpty = then;
    this.#schedule();
  }

  #cut(): void {
    if (this.#messages === 0) return;
    this.#ready.push([this.#writer.finish()].values());
    this.#messages = 0;
    this.#bytes = 0;
  }

  /** A tick comes after the promise jobs, so callers that were all resumed by one batch share the next. */
  #schedule(): void {
    if (this.#busy) return;
    this.#busy = true;
    process.nextTick(this.#flush);
  }

  readonly #flush = (): void => {
    for (;;) {
      if (this.#ready.length === 0) this.#cut();
      const next = this.#ready[0]?.next();
      if (!next) break;
      if (!next.done) {
        this.#write(next.value, this.#flush);
        return;
      }
      this.#ready.shift();
    }
    this.#busy = false;
    this.#onEmpty?.();
    this.#onEmpty = undefined;
  };
}
