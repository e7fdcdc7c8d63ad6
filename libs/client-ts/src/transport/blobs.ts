import type { Chunk } from '../generated/outrigger/v1/value.js';
import { keepChunkMemory } from './keep-chunk-memory.js';

const none: readonly Uint8Array[] = [];

/** Puts a stream's chunks together, for the message that follows them. */
export class Blobs {
  #blobs: Uint8Array[] = [];
  #filled = 0;

  add({ total, data }: Chunk): void {
    if (total > 0n) {
      keepChunkMemory(Number(total));
      this.#blobs.push(new Uint8Array(Number(total)));
      this.#filled = 0;
    }
    this.#blobs.at(-1)?.set(data, this.#filled);
    this.#filled += data.length;
  }

  take(): readonly Uint8Array[] {
    if (this.#blobs.length === 0) return none;
    const blobs = this.#blobs;
    this.#blobs = [];
    return blobs;
  }
}
