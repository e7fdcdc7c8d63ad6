import type { HostMessage } from '../../generated/outrigger/v1/host.js';
import { FrameKind } from '../../generated/outrigger/v1/shared_memory.js';
import { readMessage } from '../read-message.js';
import { readerOf } from '../reader-of.js';
import { FRAME_HEADER_BYTES, STEP_BYTES } from './layout.js';
import type { RingReader } from './ring.js';

/** A batch of up to this size is read into a buffer that is used again. */
const REUSED_BYTES = 64 * 1024;

/** The tag of `AttachResponse.messages`. */
const MESSAGES_TAG = 10;

const header = new Uint8Array(FRAME_HEADER_BYTES);
const headerWords = new DataView(header.buffer);

/**
 * Takes the host's messages out of a ring, one at a time. That keeps them in order even if handling
 * one leads to reading the next, as a synchronous call in a callback does.
 */
export class FrameReader {
  readonly #reused = Buffer.allocUnsafeSlow(REUSED_BYTES);
  readonly #reusedReader = readerOf(this.#reused);
  /** The batch whose messages are being given out, and where it ends. */
  #batch = this.#reusedReader;
  #batchEnd = 0;
  /** The frame that is being read: its kind and size, where it goes, and how much has arrived. */
  #kind = FrameKind.UNSPECIFIED;
  #size = 0;
  #content?: Uint8Array;
  #filled = 0;

  /** `onRead` is called each time that room has been made. `allocate` gives a blob its memory. */
  constructor(
    private readonly ring: RingReader,
    private readonly onRead: () => void,
    private readonly allocate: (size: number) => Uint8Array,
  ) {}

  /** Whether a frame has been read in part, so that the rest is on its way. */
  get isInFrame(): boolean {
    return this.#content !== undefined;
  }

  /**
   * The next message among the bytes that the ring had at its last look. Bytes inside a message are
   * valid only until the next call. A blob is given as one chunk. Throws if the stream is malformed.
   */
  next(): HostMessage | undefined {
    while (this.#batch.pos >= this.#batchEnd) {
      this.#batch = this.#reusedReader;
      this.#batchEnd = 0;
      const content = this.#readFrame();
      if (!content) return undefined;
      if (this.#kind === FrameKind.BLOB) {
        return { kind: { $case: 'chunk', value: { total: BigInt(content.length), data: content } } };
      }
      if (content !== this.#reused) this.#batch = readerOf(content as Buffer);
      this.#batch.pos = 0;
      this.#batchEnd = this.#size;
    }
    if (this.#batch.uint32() !== MESSAGES_TAG) throw new RangeError('A batch in shared memory is malformed.');
    return readMessage(this.#batch, this.#batch.uint32());
  }

  /** Reads on in the current frame. Returns its content once that is whole. */
  #readFrame(): Uint8Array | undefined {
    const { ring } = this;
    if (!this.#content && ring.available < FRAME_HEADER_BYTES) return undefined;
    this.#content ??= this.#readHeader();
    const content = this.#content;
    do {
      const length = Math.min(this.#size - this.#filled, ring.available, STEP_BYTES);
      ring.read(content, this.#filled, length);
      this.#filled += length;
      if (ring.publishIfDue()) this.onRead();
    } while (this.#filled < this.#size && ring.available > 0);
    if (this.#filled < this.#size) return undefined;
    this.#content = undefined;
    return content;
  }

  /** Starts a frame, and returns the memory for its content. */
  #readHeader(): Uint8Array {
    this.ring.read(header, 0, FRAME_HEADER_BYTES);
    const high = headerWords.getUint32(4, true);
    this.#kind = high >>> 24;
    this.#size = headerWords.getUint32(0, true) + (high & 0xff_ffff) * 2 ** 32;
    this.#filled = 0;
    if (this.#kind === FrameKind.BLOB) return this.allocate(this.#size);
    if (this.#kind !== FrameKind.BATCH) throw new RangeError('A frame in shared memory is of no known kind.');
    return this.#size <= REUSED_BYTES ? this.#reused : Buffer.allocUnsafeSlow(this.#size);
  }
}
