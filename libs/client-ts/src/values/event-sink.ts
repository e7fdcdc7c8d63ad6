/**
 * An event stream, as an argument. In the protocol it is a sink: it takes the place of a callback,
 * and the host queues the library's calls to it as items.
 *
 * Encoders recognize a sink by this class, and need only its id. The session that sends the message
 * calls the methods, and passes itself as `session`.
 */
export abstract class EventSink {
  abstract readonly id: number;

  /** Throws unless the sink can be passed to this session's library. */
  abstract checkUsable(session: object, member: string): void;

  /** Opens the subscription in the host, unless it is open already. */
  abstract open(session: object): void;

  /** Fails the sink if it was never opened, because the call that carried it was never sent. */
  abstract failIfUnused(error: unknown): void;
}
