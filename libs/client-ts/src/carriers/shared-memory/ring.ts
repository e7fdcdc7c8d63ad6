/** Below this size, a loop copies faster than making a view to copy from. */
const SHORT_BYTES = 64;

/**
 * One end of a ring of bytes that another process has the other end of. Each end publishes a count
 * of the bytes that it has dealt with, and the counts wrap round at 2^32.
 */
abstract class RingEnd {
  /** This end's count, which may be ahead of the published one. */
  protected count = 0;
  /** The other end's count, when it was last looked at. */
  protected peerCount = 0;

  /** The length of `bytes` is a power of two. `ownWord` and `peerWord` are indexes in `words`. */
  constructor(
    protected readonly bytes: Uint8Array,
    private readonly words: Int32Array,
    private readonly ownWord: number,
    private readonly peerWord: number,
  ) {}

  /** Lets the other end see how far this one has got. */
  publish(): void {
    Atomics.store(this.words, this.ownWord, this.count);
  }

  /** Reads the other end's count. Returns whether it has moved. */
  look(): boolean {
    const before = this.peerCount;
    this.peerCount = Atomics.load(this.words, this.peerWord);
    return this.peerCount !== before;
  }

  /** Moves on by this many bytes, and returns the offset at which they start. */
  protected advance(length: number): number {
    const offset = this.count & (this.bytes.length - 1);
    this.count = (this.count + length) | 0;
    return offset;
  }
}

export class RingWriter extends RingEnd {
  /** How many bytes fit, as of the last look. */
  get room(): number {
    return this.bytes.length - ((this.count - this.peerCount) | 0);
  }

  /** Copies in `length` bytes of `source`, from `start` on. They must fit. */
  write(source: Uint8Array, start: number, length: number): void {
    const offset = this.advance(length);
    const beforeEnd = Math.min(length, this.bytes.length - offset);
    copy(source, start, this.bytes, offset, beforeEnd);
    if (beforeEnd < length) copy(source, start + beforeEnd, this.bytes, 0, length - beforeEnd);
  }
}

export class RingReader extends RingEnd {
  #unpublished = 0;

  /** How many bytes can be read, as of the last look. Throws if the other end's count is absurd. */
  get available(): number {
    const available = (this.peerCount - this.count) >>> 0;
    if (available > this.bytes.length) throw new RangeError('A count in shared memory is out of range.');
    return available;
  }

  /** Copies `length` bytes out to `target`, from `start` on. They must be available. */
  read(target: Uint8Array, start: number, length: number): void {
    const offset = this.advance(length);
    const beforeEnd = Math.min(length, this.bytes.length - offset);
    copy(this.bytes, offset, target, start, beforeEnd);
    if (beforeEnd < length) copy(this.bytes, 0, target, start + beforeEnd, length - beforeEnd);
    this.#unpublished += length;
  }

  /**
   * Publishes once an eighth of the ring has been read, and returns whether it did. Each store moves a
   * cache line between processors, and the writer still has the rest of the ring meanwhile.
   */
  publishIfDue(): boolean {
    if (this.#unpublished < this.bytes.length / 8) return false;
    this.#unpublished = 0;
    this.publish();
    return true;
  }
}

function copy(source: Uint8Array, from: number, target: Uint8Array, to: number, length: number): void {
  if (length > SHORT_BYTES) {
    target.set(source.subarray(from, from + length), to);
    return;
  }
  for (let index = 0; index < length; index++) target[to + index] = source[from + index] as number;
}
