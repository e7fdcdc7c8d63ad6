// The layout of shared memory, as `shared_memory.proto` specifies it.

/** The size of each ring. It is small enough to stay in the processor's cache. */
export const RING_BYTES = 512 * 1024;

/** The bytes before the first ring, which hold the name and the words. */
export const CONTROL_BYTES = 4096;

export const MEMORY_BYTES = CONTROL_BYTES + 2 * RING_BYTES;

/** Each word's index in an `Int32Array` over the memory. */
export const TO_HOST_WRITTEN = 128 / 4;
export const TO_HOST_READ = 256 / 4;
export const TO_CLIENT_WRITTEN = 384 / 4;
export const TO_CLIENT_READ = 512 / 4;
export const HOST_STATE = 640 / 4;
export const CLIENT_STATE = 768 / 4;
export const HOST_IS_RUNG = 896 / 4;
export const HOST_WANTS_ROOM = 1024 / 4;
export const CLIENT_WANTS_ROOM = 1152 / 4;

export const FRAME_HEADER_BYTES = 8;

/** A large frame is copied in steps of this size, so that both sides can work on it at once. */
export const STEP_BYTES = 128 * 1024;
