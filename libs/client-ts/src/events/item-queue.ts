/** A call to `next()` that is waiting for an item. */
interface Reader<TItem> {
  resolve(result: IteratorResult<TItem>): void;
  reject(error: unknown): void;
}

/** Items that arrived together. `take` gives the next one, and `left` counts those that remain. */
interface Batch<TItem> {
  left: number;
  readonly take: () => TItem;
}

/** The items of a subscription that have arrived and are not yet read. */
export class ItemQueue<TItem> {
  /** Why the stream failed. It is thrown after the last item. */
  error?: { readonly value: unknown };
  readonly #onEmpty: () => void;
  readonly #readers: Reader<TItem>[] = [];
  #batches: Batch<TItem>[] = [];
  #ended = false;

  /** `onEmpty` is called when a reader has to wait. */
  constructor(onEmpty: () => void) {
    this.#onEmpty = onEmpty;
  }

  /** Whether a reader is waiting for an item. */
  get waiting(): boolean {
    return this.#readers.length > 0;
  }

  next(): Promise<IteratorResult<TItem>> {
    const batch = this.#batches[0];
    if (batch) return Promise.resolve(this.#take(batch));
    return new Promise((resolve, reject) => {
      this.#readers.push({ resolve, reject });
      if (this.#ended) this.#serve();
      else this.#onEmpty();
    });
  }

  /** Adds at least one item. `take` gives each in turn. */
  add(count: number, take: () => TItem): void {
    if (this.#ended) return;
    this.#batches.push({ left: count, take });
    this.#serve();
  }

  /** Takes no more items. Readers get those that remain, and then the end or the error. */
  end(error?: { readonly value: unknown }): void {
    if (this.#ended) return;
    this.#ended = true;
    this.error = error;
    this.#serve();
  }

  /** Ends at once, dropping the items that were not read. */
  abandon(error?: unknown): void {
    this.#batches = [];
    this.#ended = false;
    this.end(error === undefined ? undefined : { value: error });
  }

  #take(first: Batch<TItem>): IteratorResult<TItem> {
    if (--first.left === 0) this.#batches.shift();
    return { done: false, value: first.take() };
  }

  /** Gives each waiting reader an item or, if there will be no more, the end. */
  #serve(): void {
    while (this.#batches[0] && this.waiting) this.#readers.shift()?.resolve(this.#take(this.#batches[0]));
    if (!this.#ended) return;
    for (const reader of this.#readers.splice(0)) {
      if (this.error) reader.reject(this.error.value);
      else reader.resolve({ done: true, value: undefined });
    }
  }
}
