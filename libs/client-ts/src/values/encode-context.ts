import type { Catalog } from '../contract/catalog.js';
import type { Limits } from '../generated/outrigger/v1/host.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import type { Callback } from './callback.js';
import type { EventSink } from './event-sink.js';
import { handleOf } from './handle-state.js';
import { limitError } from './limit-error.js';
import { Mismatch } from './mismatch.js';
import type { PendingValue } from './pending-value.js';
import { WriteBack } from './write-back.js';

/**
 * Something that travels with a message beside its values. A handle is attached so that it is not
 * garbage collected while the call is under way. A slot receives what the library writes to an
 * argument.
 */
export type Attachment =
  | { readonly kind: 'blob'; readonly data: Uint8Array }
  | { readonly kind: 'callback'; readonly callback: Callback }
  | { readonly kind: 'sink'; readonly sink: EventSink }
  | { readonly kind: 'handle'; readonly handle: object }
  | { readonly kind: 'slot'; readonly write: (content: unknown) => void; readonly echo?: Echo }
  | { readonly kind: 'pending'; readonly pending: PendingValue };

/** Gives a caller's own value, or the part of it from this many bytes on. */
export type Echo = (offset: number) => unknown;

/** What encoders need to know of the client that sends the message. */
export interface EncodingClient {
  readonly catalog: Catalog;
  readonly limits: Pick<Limits, 'maxValueBytes' | 'maxDepth'>;
  /** Whether the host converts narrow text to a code page. */
  readonly convertsText: boolean;
  /** Whether the host can be given a length that it would otherwise supply. */
  readonly takesLengths: boolean;
}

/** A wire value, or the reason why the JavaScript value does not fit its type. */
export type Encoded = Value | Mismatch;

/**
 * The type of `encode`. The encoders of containers are given it for their parts, since importing it
 * would make a cycle.
 */
export type Encode = (type: number, value: unknown, context: EncodeContext) => Encoded;

/**
 * The state of one message while its values are encoded. Encoding changes nothing but this context,
 * so a call can try an overload and throw the attempt away.
 */
export class EncodeContext {
  readonly attachments: Attachment[] = [];
  readonly catalog: Catalog;
  /** About how large the message is, blobs included. */
  bytes = 0;
  /**
   * Set while several overloads are being tried. A value that fits only loosely, such as a string
   * for a pointer to bytes, then does not fit.
   */
  strict = false;
  /**
   * The alternatives of the current argument's type that are skipped, since another overload takes
   * them with no conversion.
   */
  skippedConversions?: ReadonlySet<number>;
  /**
   * The pending objects that are known to have settled. Any other is attached, to be waited for.
   */
  settled?: readonly PendingValue[];
  #depth = 0;
  #writeBack?: WriteBack;
  #seen?: Set<object>;
  /** Whether the value that is being encoded lies inside one that the host will send back. */
  #isInsideWritable = false;

  constructor(
    readonly client: EncodingClient,
    /** The name of what is called, for messages. */
    readonly member: string,
  ) {
    this.catalog = client.catalog;
  }

  /** Attaches a handle and gives its id. Throws if it has ended. */
  use(handle: object): number {
    const state = handleOf(handle);
    const error = state?.errorIfEnded(this.member);
    if (error) throw error;
    this.attachments.push({ kind: 'handle', handle });
    return state?.id ?? 0;
  }

  /**
   * Reserves a slot for an argument that the library may change, and returns its number. The new
   * content will be passed to `write`.
   */
  slot(write: (content: unknown) => void, echo?: Echo): number {
    return this.attachments.push({ kind: 'slot', write, echo });
  }

  get writeBack(): WriteBack {
    this.#writeBack ??= new WriteBack();
    return this.#writeBack;
  }

  /** Notes a value, and tells whether this message has had it before. */
  isRepeated(value: object): boolean {
    this.#seen ??= new Set();
    return this.#seen.size === this.#seen.add(value).size;
  }

  /** Whether the host may send back a pointer to the current value's copy. See `Echo` in `value.proto`. */
  get mayBeEchoed(): boolean {
    return this.#isInsideWritable && this.catalog.contract.library?.$case === 'native';
  }

  /** The slot for a value that the library cannot change. It is 0 unless the value may be echoed. */
  readOnlySlot(echo: Echo): number {
    return this.mayBeEchoed ? this.slot(() => {}, echo) : 0;
  }

  /** The caller's own value that has this slot, from this many bytes on. */
  echo(slot: number, offset: number): unknown {
    const attachment = this.attachments[slot - 1];
    return attachment?.kind === 'slot' ? attachment.echo?.(offset) : undefined;
  }

  /** Delivers the content that the host sent back for a slot. */
  update(slot: number, content: unknown): void {
    const attachment = this.attachments[slot - 1];
    if (attachment?.kind === 'slot') attachment.write(content);
  }

  /** Throws if a pending object was encoded, for a message that cannot wait. The error shows `value` as `name`. */
  refusePending(name: string, value: unknown): void {
    if (this.attachments.some(({ kind }) => kind === 'pending')) {
      throw new Mismatch('free of pending objects (await them first)', value).toError(this.member, name);
    }
  }

  /** Counts a value's bytes. Throws if it is too large. */
  measure(bytes: number): void {
    const limit = this.client.limits.maxValueBytes;
    if (bytes > limit) {
      throw limitError(this.member, 'the size of a value in bytes', 'maxValueBytes', limit, bytes);
    }
    this.bytes += bytes;
  }

  /**
   * Encodes the inside of a container. Throws if it is nested too deeply, as a cyclic value always
   * is. `isWritable` says that the host will send the container back.
   */
  nested<TResult>(encode: () => TResult, isWritable = false): TResult {
    const limit = this.client.limits.maxDepth;
    if (++this.#depth > limit) {
      throw limitError(this.member, 'the depth of a value (does it contain itself?)', 'maxDepth', limit, this.#depth);
    }
    const outer = this.#isInsideWritable;
    this.#isInsideWritable ||= isWritable;
    const result = encode();
    this.#isInsideWritable = outer;
    this.#depth--;
    return result;
  }
}
