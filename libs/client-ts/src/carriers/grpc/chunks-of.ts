import { BinaryWriter } from '@bufbuild/protobuf/wire';
import { Chunk } from '../../generated/outrigger/v1/value.js';
import { keepChunkMemory } from '../keep-chunk-memory.js';

const CHUNK_BYTES = 512 * 1024;
/** Room for the tags and lengths that come before a chunk's data. */
const LONGEST_HEADER = 32;

/** The tags of `AttachRequest.messages`, `ClientMessage.chunk` and `Chunk.data`. */
const MESSAGES_TAG = 10;
const CHUNK_TAG = 34;
const DATA_TAG = 18;

/**
 * Serializes a blob as batches of one chunk each. The batches share one buffer, so each must have
 * been written before the next is taken. The generated encoder would allocate for every chunk, and
 * fresh memory is the largest cost in a large transfer.
 */
export function* chunksOf(blob: Uint8Array): Generator<Uint8Array> {
  keepChunkMemory(blob.length);
  const batch = Buffer.allocUnsafe(LONGEST_HEADER + Math.min(blob.length, CHUNK_BYTES));
  for (let offset = 0; offset < blob.length; offset += CHUNK_BYTES) {
    const data = blob.subarray(offset, offset + CHUNK_BYTES);
    const header = headerOf(offset === 0 ? blob.length : 0, data.length);
    batch.set(header);
    batch.set(data, header.length);
    yield batch.subarray(0, header.length + data.length);
  }
}

/**
 * The bytes of a batch that come before its chunk's data. `total` is the blob's size for the first
 * chunk, and 0 for the others.
 */
function headerOf(total: number, length: number): Uint8Array {
  const inside = (tag: number, start: Uint8Array): Uint8Array =>
    new BinaryWriter()
      .uint32(tag)
      .uint32(start.length + length)
      .raw(start)
      .finish();
  const chunk = Chunk.encode({ total: BigInt(total), data: new Uint8Array() });
  return inside(MESSAGES_TAG, inside(CHUNK_TAG, chunk.uint32(DATA_TAG).uint32(length).finish()));
}
