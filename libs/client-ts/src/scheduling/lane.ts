/** Something that waits its turn to be sent. */
export interface Turn {
  /** Sends it. */
  take(): void;
  /** Tells it that it will not be sent. */
  refuse?(error: () => unknown): void;
}

interface Node {
  /** Unset while the node only holds a place. */
  turn?: Turn;
  previous: Node;
  next: Node;
}

/** A place in a lane for calls that cannot be made yet. Nothing passes it until it is given up. */
export interface Place {
  /** Runs `make`, whose calls take this place, and then gives it up. */
  fill<TResult>(make: () => TResult): TResult;
  giveUp(): void;
}

/** Keeps calls in the order made while some must wait: for a host, or for a pending object. */
export class Lane {
  readonly #isOpen: () => boolean;
  /** The list is a ring through this node. */
  readonly #end = ring();
  /** New turns go before this node. */
  #cursor = this.#end;

  /** `isOpen` is asked only when there is something to send. */
  constructor(isOpen: () => boolean = () => true) {
    this.#isOpen = isOpen;
  }

  /** Whether a turn would be taken at once. */
  get clear(): boolean {
    return this.#end.next === this.#cursor && this.#isOpen();
  }

  /** Whether the calls being made are those of a place, which were asked for earlier. */
  get filling(): boolean {
    return this.#cursor !== this.#end;
  }

  add(turn: Turn): void {
    if (this.clear) turn.take();
    else this.#insert(turn);
  }

  reserve(): Place {
    const node = this.#insert(undefined);
    const giveUp = (): void => {
      remove(node);
      this.drain();
    };
    const fill = <TResult>(make: () => TResult): TResult => {
      const outer = this.#cursor;
      if (node.next !== node) this.#cursor = node;
      try {
        return make();
      } finally {
        this.#cursor = outer;
        giveUp();
      }
    };
    return { fill, giveUp };
  }

  drain(): void {
    for (let node = this.#end.next; node.turn && this.#isOpen(); node = this.#end.next) {
      remove(node);
      node.turn.take();
    }
  }

  /** Refuses every waiting turn, and says how many there were. */
  refuseAll(error: () => unknown): number {
    const waiting: Node[] = [];
    for (let node = this.#end.next; node !== this.#end; node = node.next) if (node.turn) waiting.push(node);
    for (const node of waiting) {
      remove(node);
      node.turn?.refuse?.(error);
    }
    return waiting.length;
  }

  #insert(turn: Turn | undefined): Node {
    const node = { turn, previous: this.#cursor.previous, next: this.#cursor };
    node.previous.next = node;
    node.next.previous = node;
    return node;
  }
}

function ring(): Node {
  const node = {} as Node;
  node.previous = node;
  node.next = node;
  return node;
}

/** Leaves the node as a ring of its own, so that removing it again does nothing. */
function remove(node: Node): void {
  node.previous.next = node.next;
  node.next.previous = node.previous;
  node.previous = node;
  node.next = node;
}
