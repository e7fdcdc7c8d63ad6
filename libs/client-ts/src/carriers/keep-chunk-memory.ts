/** Just under 32 MiB, since glibc does not adjust its threshold for a larger block. */
const BLOCK_BYTES = 31 * 1024 * 1024;

let kept = false;

/**
 * Makes glibc keep the memory that chunks use, which speeds up large transfers.
 *
 * grpc-js allocates for every chunk, and V8 frees those buffers 32 MiB at a time. glibc then
 * returns the pages to the system, and the next chunks fault them in again. But once glibc has
 * freed one large block, it keeps up to twice that size (see `M_MMAP_THRESHOLD` in mallopt(3)). So
 * the first large blob allocates such a block and drops it, without ever touching it.
 */
export function keepChunkMemory(blobBytes: number): void {
  if (kept || blobBytes < BLOCK_BYTES) return;
  kept = true;
  Buffer.allocUnsafeSlow(BLOCK_BYTES);
}
