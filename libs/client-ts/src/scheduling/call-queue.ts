/** A call that waits in a `CallQueue`. */
export interface QueuedCall {
  send(): void;
  /** Tells the call that it will not be sent. `createError` makes an error for this call alone. */
  reject?(createError: () => unknown): void;
}

/**
 * A position in a queue for calls that cannot be made yet, because they need the result of another.
 * No later call is sent until it is filled or cancelled.
 */
export interface Reservation {
  /** Runs `make`, whose calls take the reserved position, and then ends the reservation. */
  fill<TResult>(make: () => TResult): TResult;
  /** Ends the reservation, so that later calls can go. It may be called more than once. */
  cancel(): void;
}

interface Node {
  /** Unset if the node is a reservation, or the end of the list. */
  call?: QueuedCall;
  /** For a reservation that has not had its turn yet. See `reserve`. */
  sendAhead?: () => boolean;
  previous: Node;
  next: Node;
}

/**
 * Keeps calls in the order in which they were made, while some of them must wait for a host or for
 * a pending object.
 */
export class CallQueue {
  readonly #isOpen: () => boolean;
  /** The queue is a circular linked list, and this node marks both of its ends. */
  readonly #end = createNode();
  /** New calls go before this node. It is the end, except while a reservation is being filled. */
  #cursor = this.#end;

  /** `isOpen` says whether calls may be sent. It is only asked when there is one to send. */
  constructor(isOpen: () => boolean = () => true) {
    this.#isOpen = isOpen;
  }

  /** Whether a call that was added now would be sent at once. */
  get clear(): boolean {
    return this.#end.next === this.#cursor && this.#isOpen();
  }

  /** Whether a reservation is being filled. The user asked for those calls earlier. */
  get filling(): boolean {
    return this.#cursor !== this.#end;
  }

  /** Sends the call, or queues it if it has to wait. */
  add(call: QueuedCall): void {
    if (this.clear) call.send();
    else this.#insert(call);
  }

  /**
   * `sendAhead` is called if the reservation's turn comes before it is filled. If that returns true, it
   * has sent the call, and the reservation is over.
   */
  reserve(sendAhead?: () => boolean): Reservation {
    const node = this.#insert(undefined);
    node.sendAhead = sendAhead;
    const cancel = (): void => {
      remove(node);
      this.drain();
    };
    const fill = <TResult>(make: () => TResult): TResult => {
      const outer = this.#cursor;
      node.sendAhead = undefined;
      // A reservation that was cancelled has left the list, so its calls are queued like new ones.
      if (node.next !== node) this.#cursor = node;
      try {
        return make();
      } finally {
        this.#cursor = outer;
        cancel();
      }
    };
    return { fill, cancel };
  }

  /** Sends the waiting calls up to the first reservation, for as long as the queue is open. */
  drain(): void {
    for (let node = this.#end.next; (node.call || node.sendAhead) && this.#isOpen(); node = this.#end.next) {
      const { sendAhead } = node;
      node.sendAhead = undefined;
      if (sendAhead && !sendAhead()) return;
      remove(node);
      node.call?.send();
    }
  }

  /** Rejects every waiting call, and returns how many there were. */
  rejectAll(createError: () => unknown): number {
    const waiting: Node[] = [];
    for (let node = this.#end.next; node !== this.#end; node = node.next) {
      if (node.call) waiting.push(node);
    }
    for (const node of waiting) {
      remove(node);
      node.call?.reject?.(createError);
    }
    return waiting.length;
  }

  #insert(call: QueuedCall | undefined): Node {
    const node = { call, sendAhead: undefined, previous: this.#cursor.previous, next: this.#cursor };
    node.previous.next = node;
    node.next.previous = node;
    return node;
  }
}

/** A node that is linked only to itself. */
function createNode(): Node {
  const node = {} as Node;
  node.previous = node;
  node.next = node;
  return node;
}

/** Unlinks a node. It is left linked to itself, so that removing it again does nothing. */
function remove(node: Node): void {
  node.previous.next = node.next;
  node.next.previous = node.previous;
  node.previous = node;
  node.next = node;
}
