import type { FrameKind } from '../../generated/outrigger/v1/shared_memory.js';
import { FRAME_HEADER_BYTES, STEP_BYTES } from './layout.js';
import type { RingWriter } from './ring.js';

/** One call to `pump` stops after this much, so that a huge value does not hold up the event loop. */
const MOST_BYTES_AT_ONCE = 2 * 1024 * 1024;

const header = new Uint8Array(FRAME_HEADER_BYTES);
const headerWords = new Uint32Array(header.buffer);

interface Frame {
  readonly kind: FrameKind;
  readonly content: Uint8Array;
  /** How much of the content is in the ring. It is -1 until the header is. */
  written: number;
  next?: Frame;
}

/** Puts frames into a ring, in order, as it has room for them. */
export class FrameWriter {
  #first?: Frame;
  #last?: Frame;

  /** `onWritten` is called each time that more has been published. */
  constructor(
    private readonly ring: RingWriter,
    private readonly onWritten: () => void,
  ) {}

  /** Whether all that was added is in the ring. */
  get isEmpty(): boolean {
    return this.#first === undefined;
  }

  /** Queues a frame. Its content is read later, by `pump`. */
  add(kind: FrameKind, content: Uint8Array): void {
    const frame: Frame = { kind, content, written: -1, next: undefined };
    if (this.#last) this.#last.next = frame;
    else this.#first = frame;
    this.#last = frame;
  }

  /** Writes what fits. Returns whether anything did. */
  pump(): boolean {
    let total = 0;
    while (this.#first && total < MOST_BYTES_AT_ONCE) {
      const written = this.#step(this.#first);
      if (written === 0) break;
      total += written;
      this.ring.publish();
      this.onWritten();
    }
    return total > 0;
  }

  /** Writes the next part of the first frame, and returns its size. */
  #step(frame: Frame): number {
    const { ring } = this;
    const { kind, content } = frame;
    if (ring.room < FRAME_HEADER_BYTES + Math.min(content.length, STEP_BYTES)) ring.look();
    const headerBytes = frame.written < 0 ? FRAME_HEADER_BYTES : 0;
    if (ring.room <= headerBytes) return 0;
    if (headerBytes > 0) {
      headerWords[0] = content.length;
      headerWords[1] = kind * 2 ** 24 + Math.floor(content.length / 2 ** 32);
      ring.write(header, 0, headerBytes);
      frame.written = 0;
    }
    const length = Math.min(content.length - frame.written, ring.room, STEP_BYTES);
    ring.write(content, frame.written, length);
    frame.written += length;
    if (frame.written === content.length) {
      this.#first = frame.next;
      if (!frame.next) this.#last = undefined;
    }
    return headerBytes + length;
  }
}
