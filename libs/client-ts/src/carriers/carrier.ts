import type { AttachResponse, ClientMessage, SubscribeRequest } from '../generated/outrigger/v1/host.js';
import type { EventBatch } from './event-batch.js';

/**
 * Moves batches of protocol messages between one session and its host. This is all that a session
 * knows of how its messages travel, so a new carrier is one more folder beside `grpc`.
 *
 * A carrier delivers messages in the order in which they were sent, and decides for itself how to
 * batch them. Once the host has answered, it must not keep Node alive: the client does that itself
 * while it has work in progress.
 */
export interface Carrier {
  /**
   * Queues a message. The carrier serializes it before it returns, so the caller may then change
   * it. `bytes` is an estimate of its size, which helps to decide when a batch is full.
   * `overtakes` marks a call that does not wait for the library thread.
   */
  send(message: ClientMessage['kind'], bytes?: number, overtakes?: boolean): void;
  /**
   * Queues a large value for the message that is sent next. The carrier may read the bytes later,
   * while it sends them.
   */
  sendBlob(blob: Uint8Array): void;
  /** Opens the stream on which one subscription's items arrive. */
  subscribe(request: SubscribeRequest, observer: StreamObserver<EventBatch>): void;
  /**
   * Sends what is queued, and then tells the host that the client is leaving. The host releases
   * what the client owned, and ends the stream.
   */
  halfClose(): void;
  /** Breaks the connection at once. It may be called more than once. */
  destroy(): void;
  /**
   * Sends what is queued, and blocks the thread until the host sends something, for this long at
   * most. It delivers that before it returns. Returns false if the host has ended the session. Only
   * shared memory can do this.
   */
  wait?(milliseconds: number): boolean;
  /** Why there is no shared memory, in words that complete "… since". It is unset if there is. */
  readonly whyNoWait?: string;
}

/** Opens a carrier, which passes the host's batches to `observer`. */
export type OpenCarrier = (observer: StreamObserver<AttachResponse>) => Carrier;

/** Receives what a host sends on one stream. */
export interface StreamObserver<TResponse> {
  onResponse(response: TResponse): void;
  /** Called once, after the last response. */
  onEnd(end: StreamEnd): void;
}

/** How a stream ended. */
export interface StreamEnd {
  /** The name of a status as `host.proto` uses them, such as `OK` or `UNAVAILABLE`. */
  readonly status: string;
  /** The cause, in words. */
  readonly details: string;
  /** The host finished its half of the TLS handshake, and then hung up without sending a byte. */
  readonly closedAfterHandshake?: boolean;
  /** The carrier gave up before it had delivered anything, and a new one is expected to work. */
  readonly shouldReopen?: boolean;
}
