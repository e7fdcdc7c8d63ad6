import { BinaryWriter } from '@bufbuild/protobuf/wire';
import type { ClientMessage } from '../../generated/outrigger/v1/host.js';
import { writeMessage } from '../write-message.js';
import { chunksOf } from './chunks-of.js';

/**
 * A batch is closed once it has this many messages or bytes, so that the host can work on it while
 * the next is made.
 */
const BATCH_MESSAGES = 128;
const BATCH_BYTES = 1024 * 1024;

/** Writes one serialized `AttachRequest`, and calls `done` when the next may follow. */
type Write = (batch: Uint8Array, done: () => void) => void;

/** Sends a client's messages in order and in batches, with one write under way at a time. */
export class SendQueue {
  readonly #write: Write;
  readonly #writer = new BinaryWriter();
  /**
   * Batches that are complete. A blob is a generator, so that only one of its chunks is copied at a
   * time.
   */
  readonly #ready: Iterator<Uint8Array>[] = [];
  /** The number of messages in the batch that is being filled, and their estimated size. */
  #messages = 0;
  #bytes = 0;
  /** Whether a flush is scheduled or a write is under way. */
  #busy = false;
  #onEmpty?: () => void;

  constructor(write: Write) {
    this.#write = write;
  }

  /** Adds a message to the current batch. `bytes` is an estimate of its size. */
  send(kind: ClientMessage['kind'], bytes = 0): void {
    writeMessage(this.#writer, kind);
    this.#bytes += bytes;
    if (++this.#messages >= BATCH_MESSAGES || this.#bytes >= BATCH_BYTES) this.#closeBatch();
    this.#schedule();
  }

  /** Queues a large value as chunks. Its bytes are read while it is sent, not now. */
  sendBlob(blob: Uint8Array): void {
    this.#closeBatch();
    this.#ready.push(chunksOf(blob));
    this.#schedule();
  }

  /** Calls `then` once all that was sent has been written. */
  whenEmpty(then: () => void): void {
    this.#onEmpty = then;
    this.#schedule();
  }

  /** Closes the current batch, and puts it in line to be written. */
  #closeBatch(): void {
    if (this.#messages === 0) return;
    this.#ready.push([this.#writer.finish()].values());
    this.#messages = 0;
    this.#bytes = 0;
  }

  /**
   * Flushes on the next tick, which comes after the promise jobs. So callers that were all resumed
   * by one batch of results share the next batch of calls.
   */
  #schedule(): void {
    if (this.#busy) return;
    this.#busy = true;
    process.nextTick(this.#flush);
  }

  /** Writes the next batch. The end of each write calls this again, until nothing is left. */
  readonly #flush = (): void => {
    for (;;) {
      if (this.#ready.length === 0) this.#closeBatch();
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
