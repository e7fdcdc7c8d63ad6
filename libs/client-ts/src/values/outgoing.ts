import type { Dispatcher } from '../client/dispatcher.js';
import type { Catalog } from '../contract/catalog.js';
import type { EventStream } from '../events/event-stream.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import { limitError } from '../session/failure.js';
import { handleOf } from '../session/handle-state.js';
import type { PendingState } from '../surface/pending-state.js';
import type { Callback } from './callback.js';
import type { Mismatch } from './mismatch.js';

/** What a message needs beside its values. Holding a handle here keeps it from being collected meanwhile. */
export type Attachment =
  | { readonly kind: 'blob'; readonly data: Uint8Array }
  | { readonly kind: 'callback'; readonly callback: Callback }
  | { readonly kind: 'sink'; readonly sink: EventStream }
  | { readonly kind: 'handle'; readonly handle: object }
  | { readonly kind: 'slot'; readonly write: (content: unknown) => void }
  | { readonly kind: 'pending'; readonly pending: PendingState };

export type Encoded = Value | Mismatch;

/** Encodes a part of a value. The encoders of containers are given it, so that they need not import each other. */
export type Encode = (type: number, value: unknown, outgoing: Outgoing) => Encoded;

/** The state of one message while its values are encoded. Encoding has no effect beyond this, so it can be tried. */
export class Outgoing {
  readonly attachments: Attachment[] = [];
  readonly catalog: Catalog;
  /** About how large the message is, blobs included. */
  bytes = 0;
  /** Several overloads are being tried, so a value that only fits loosely does not fit. */
  choosing = false;
  /** The alternatives that this argument's own type leaves to another overload. */
  needless?: ReadonlySet<number>;
  /** The pending objects that are known to have settled. Any other is attached, to be waited for. */
  settled?: readonly PendingState[];
  #depth = 0;

  constructor(
    readonly client: Dispatcher,
    /** The name of what is called, for messages. */
    readonly member: string,
  ) {
    this.catalog = client.catalog;
  }

  /** Attaches a handle and gives its id. Throws if it has ended. */
  use(handle: object): number {
    const state = handleOf(handle);
    const refusal = state?.refusal(this.member);
    if (refusal) throw refusal;
    this.attachments.push({ kind: 'handle', handle });
    return state?.id ?? 0;
  }

  /** Gives a slot, whose update will be passed to `write`. */
  slot(write: (content: unknown) => void): number {
    return this.attachments.push({ kind: 'slot', write });
  }

  update(slot: number, content: unknown): void {
    const attachment = this.attachments[slot - 1];
    if (attachment?.kind === 'slot') attachment.write(content);
  }

  /** Counts a value's bytes. Throws if it is too large. */
  measure(bytes: number): void {
    const limit = this.client.limits.maxValueBytes;
    if (bytes > limit) throw limitError(this.member, 'the size of a value in bytes', 'maxValueBytes', limit, bytes);
    this.bytes += bytes;
  }

  /** Encodes what is inside a container. Throws if that is too deep, as a cycle is. */
  nested<TResult>(encode: () => TResult): TResult {
    const limit = this.client.limits.maxDepth;
    if (++this.#depth > limit) {
      throw limitError(this.member, 'the depth of a value (does it contain itself?)', 'maxDepth', limit, this.#depth);
    }
    const result = encode();
    this.#depth--;
    return result;
  }
}
