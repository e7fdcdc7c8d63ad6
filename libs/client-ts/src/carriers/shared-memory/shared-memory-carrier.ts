import { nextTick } from 'node:process';
import { BinaryWriter } from '@bufbuild/protobuf/wire';
import type {
  AttachResponse,
  ClientMessage,
  HostMessage,
  SubscribeRequest,
} from '../../generated/outrigger/v1/host.js';
import { ClientState, FrameKind, HostState } from '../../generated/outrigger/v1/shared_memory.js';
import type { Carrier, StreamObserver } from '../carrier.js';
import type { EventBatch } from '../event-batch.js';
import { writeMessage } from '../write-message.js';
import { FrameReader } from './frame-reader.js';
import { FrameWriter } from './frame-writer.js';
import {
  CLIENT_STATE,
  CLIENT_WANTS_ROOM,
  CONTROL_BYTES,
  HOST_IS_RUNG,
  HOST_STATE,
  HOST_WANTS_ROOM,
  RING_BYTES,
  TO_CLIENT_READ,
  TO_CLIENT_WRITTEN,
  TO_HOST_READ,
  TO_HOST_WRITTEN,
} from './layout.js';
import { type Polled, poll, pollForAnswer } from './poller.js';
import type { Region } from './region.js';
import { RingReader, RingWriter } from './ring.js';
import { Spinner } from './spinner.js';

/** A batch leaves at once when it has this many messages or bytes, so that the host works meanwhile. */
const BATCH_MESSAGES = 16;
const BATCH_BYTES = 64 * 1024;

/**
 * Carries a session's messages through the rings of a region that the host has accepted. `stream` is
 * the carrier that the session started on. It stays the session's lifetime, and carries its
 * subscriptions.
 */
export class SharedMemoryCarrier implements Carrier, Polled {
  readonly spinner = new Spinner();
  readonly #words: Int32Array;
  readonly #incoming: RingReader;
  readonly #reader: FrameReader;
  readonly #writer: FrameWriter;
  /** What the client's state is while it sleeps in the event loop. */
  readonly #sleepingState: ClientState;
  #batch = new BinaryWriter();
  /** The number of messages in the batch that is being filled, and their estimated size. */
  #messages = 0;
  #bytes = 0;
  /** Whether a busy host must be rung for what has been sent. See `HOST_STATE_BUSY`. */
  #isUrgent = false;
  #isFlushScheduled = false;
  #isAsleep = false;
  /** Whether a look has noted bytes that have not been delivered. */
  #hasNoted = false;
  #unansweredCalls = 0;
  #isLeaving = false;
  /** Once this is set the memory is not mapped, so nothing may touch it. */
  #isClosed = false;

  constructor(
    private readonly stream: Carrier,
    private readonly region: Region,
    private readonly observer: StreamObserver<AttachResponse>,
  ) {
    const { memory } = region;
    const ring = (index: number): Uint8Array => {
      return new Uint8Array(memory, CONTROL_BYTES + index * RING_BYTES, RING_BYTES);
    };
    this.#words = new Int32Array(memory);
    const outgoing = new RingWriter(ring(0), this.#words, TO_HOST_WRITTEN, TO_HOST_READ);
    this.#incoming = new RingReader(ring(1), this.#words, TO_CLIENT_READ, TO_CLIENT_WRITTEN);
    this.#writer = new FrameWriter(outgoing, () => this.#onWritten());
    this.#reader = new FrameReader(this.#incoming, () => this.#onRead(), region.allocate);
    this.#sleepingState = region.listen(() => this.wake()) ? ClientState.AWAITS_PIPE : ClientState.AWAITS_STREAM;
    if (!this.sleep()) poll(this);
  }

  get isExpecting(): boolean {
    return this.#unansweredCalls > 0 || !this.#writer.isEmpty || this.#reader.isInFrame;
  }

  send(kind: ClientMessage['kind'], bytes = 0, overtakes = false): void {
    writeMessage(this.#batch, kind);
    if (kind?.$case === 'call') this.#unansweredCalls++;
    this.#isUrgent ||= overtakes || (kind?.$case !== 'call' && kind?.$case !== 'release');
    this.#bytes += bytes;
    if (++this.#messages >= BATCH_MESSAGES || this.#bytes >= BATCH_BYTES) this.#write();
    this.#scheduleFlush();
  }

  sendBlob(blob: Uint8Array): void {
    this.#closeBatch();
    this.#writer.add(FrameKind.BLOB, blob);
    this.#isUrgent = true;
  }

  subscribe(request: SubscribeRequest, observer: StreamObserver<EventBatch>): void {
    this.stream.subscribe(request, observer);
  }

  halfClose(): void {
    this.#isLeaving = true;
    this.#scheduleFlush();
  }

  destroy(): void {
    this.#isClosed = true;
    this.region.close();
    this.stream.destroy();
  }

  wait(milliseconds: number): boolean {
    if (this.#isClosed) return false;
    // The flush also hands the carrier back to the event loop, once the thread returns there.
    this.#scheduleFlush();
    this.#markAwake();
    this.#write();
    // A wait inside a callback first goes on with what the wait outside it had noted.
    const hasProgress = this.#hasNoted || this.look() || this.spinner.spin(this);
    const isOpen = hasProgress || !this.#fallAsleep(ClientState.AWAITS_PIPE) || this.region.awaitRing(milliseconds);
    if (!hasProgress) {
      this.#markAwake();
      this.look();
    }
    this.deliver();
    return isOpen;
  }

  /** Looks at the rings from the event loop, since the host has rung. */
  wake(): void {
    this.#markAwake();
    this.look();
    poll(this);
  }

  /** Delivers all that the host has written. Call it before reporting that the stream has ended. */
  drain(): void {
    this.look();
    this.deliver();
  }

  look(): boolean {
    if (this.#isClosed) return false;
    const hasWritten = !this.#writer.isEmpty && this.#pump();
    if (!this.#incoming.look()) return hasWritten;
    this.#hasNoted = true;
    return true;
  }

  deliver(): boolean {
    if (!this.#hasNoted) return false;
    for (let message = this.#next(); message; message = this.#next()) {
      if (message.kind?.$case === 'result') this.#unansweredCalls--;
      this.observer.onResponse({ messages: [message] });
    }
    this.#hasNoted = false;
    return true;
  }

  sleep(): boolean {
    return this.#isClosed || (!this.#hasNoted && this.#fallAsleep(this.#sleepingState));
  }

  /** Asks the host to ring in this way. Returns false if something arrived first. */
  #fallAsleep(state: ClientState): boolean {
    this.#isAsleep = true;
    Atomics.store(this.#words, CLIENT_STATE, state);
    if (!this.#writer.isEmpty) Atomics.store(this.#words, CLIENT_WANTS_ROOM, 1);
    return !this.look();
  }

  #markAwake(): void {
    if (!this.#isAsleep || this.#isClosed) return;
    this.#isAsleep = false;
    Atomics.store(this.#words, CLIENT_STATE, ClientState.UNSPECIFIED);
  }

  /** The next message. If the library has written over the rings, the connection is broken instead. */
  #next(): HostMessage | undefined {
    if (this.#isClosed) return undefined;
    try {
      return this.#reader.next();
    } catch (error) {
      this.observer.onEnd({ status: 'DATA_LOSS', details: (error as Error).message });
      this.destroy();
      return undefined;
    }
  }

  /** The next tick comes after the promise jobs, so callers that one batch resumed share the next. */
  #scheduleFlush(): void {
    if (this.#isFlushScheduled) return;
    this.#isFlushScheduled = true;
    nextTick(this.#flush);
  }

  readonly #flush = (): void => {
    this.#isFlushScheduled = false;
    if (this.isExpecting) this.#markAwake();
    this.#write();
    if (this.isExpecting) pollForAnswer(this);
    else if (!this.sleep()) poll(this);
  };

  #closeBatch(): void {
    if (this.#messages === 0) return;
    const batch = this.#batch.finish();
    this.#writer.add(FrameKind.BATCH, batch);
    // A writer keeps the memory of its largest batch.
    if (batch.length > RING_BYTES) this.#batch = new BinaryWriter();
    this.#messages = 0;
    this.#bytes = 0;
  }

  #write(): void {
    this.#closeBatch();
    if (!this.#isClosed) this.#pump();
  }

  #pump(): boolean {
    const hasWritten = this.#writer.pump();
    // What is left may be a cancel, which a busy host would not make room for by itself.
    if (!this.#writer.isEmpty && Atomics.load(this.#words, HOST_STATE) === HostState.BUSY) this.#ringHost();
    if (this.#isLeaving && this.#writer.isEmpty && this.#messages === 0) {
      this.#isLeaving = false;
      this.stream.halfClose();
    }
    return hasWritten;
  }

  #onWritten(): void {
    const isUnfinished = !this.#writer.isEmpty;
    const state = Atomics.load(this.#words, HOST_STATE);
    const willLook = state === HostState.POLLING || (state === HostState.BUSY && !this.#isUrgent && !isUnfinished);
    if (!willLook) this.#ringHost();
    if (!isUnfinished && this.#messages === 0) this.#isUrgent = false;
  }

  #onRead(): void {
    if (Atomics.load(this.#words, HOST_WANTS_ROOM) === 0) return;
    Atomics.store(this.#words, HOST_WANTS_ROOM, 0);
    if (Atomics.load(this.#words, HOST_STATE) !== HostState.POLLING) this.#ringHost();
  }

  #ringHost(): void {
    if (Atomics.exchange(this.#words, HOST_IS_RUNG, 1) === 0) this.region.ringHost();
  }
}
