/** glibc ignores a block of 32 MiB or more. */
const BLOCK_BYTES = 31 * 1024 * 1024;

let kept = false;

/**
 * grpc-js allocates for every chunk, and V8 frees those buffers 32 MiB at a time. glibc then returns the pages to the
 * system, and the next chunks fault them in again. Once it has freed a large block, it keeps up to twice that size
 * instead (see `M_MMAP_THRESHOLD` in mallopt(3)). So the first large blob drops one, which is never touched.
 */
export function keepChunkMemory(blobBytes: number): void {
  if (kept || blobBytes < BLOCK_BYTES) return;
  kept = true;
  Buffer.allocUnsafeSlow(BLOCK_BYTES);
}
