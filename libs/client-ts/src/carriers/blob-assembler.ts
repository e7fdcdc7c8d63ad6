import type { Chunk } from '../generated/outrigger/v1/value.js';
import { keepChunkMemory } from './keep-chunk-memory.js';

const none: readonly Uint8Array[] = [];

/**
 * Joins a stream's chunks into blobs. A blob is a value that is too large for a message, so it
 * travels ahead of the message that refers to it.
 */
export class BlobAssembler {
  #blobs: Uint8Array[] = [];
  /** How many bytes of the last blob have arrived. */
  #filled = 0;

  /** Only the first chunk of a blob has a `total`, which is the size of the whole. */
  add({ total, data }: Chunk): void {
    // Shared memory gives a whole blob as one chunk with memory of its own, which needs no copy.
    if (total === BigInt(data.buffer.byteLength) && data.length === data.buffer.byteLength) {
      this.#blobs.push(data);
      return;
    }
    if (total > 0n) {
      keepChunkMemory(Number(total));
      this.#blobs.push(new Uint8Array(Number(total)));
      this.#filled = 0;
    }
    this.#blobs.at(-1)?.set(data, this.#filled);
    this.#filled += data.length;
  }

  /** Hands over the blobs that have arrived since the last message. */
  take(): readonly Uint8Array[] {
    if (this.#blobs.length === 0) return none;
    const blobs = this.#blobs;
    this.#blobs = [];
    return blobs;
  }
}
