interface Reader<TItem> {
  resolve(result: IteratorResult<TItem>): void;
  reject(error: unknown): void;
}

/** The items of a subscription that have arrived and are not yet read. */
export class ItemQueue<TItem> {
  /** Why the stream failed. It is thrown after the last item. */
  error?: { readonly value: unknown };
  readonly #onEmpty: () => void;
  readonly #readers: Reader<TItem>[] = [];
  #items: (TItem | undefined)[] = [];
  #next = 0;
  #ended = false;

  /** `onEmpty` is called when a reader has to wait. */
  constructor(onEmpty: () => void) {
    this.#onEmpty = onEmpty;
  }

  get waiting(): boolean {
    return this.#readers.length > 0;
  }

  next(): Promise<IteratorResult<TItem>> {
    if (this.#next < this.#items.length) return Promise.resolve(this.#take());
    return new Promise((resolve, reject) => {
      this.#readers.push({ resolve, reject });
      if (this.#ended) this.#serve();
      else this.#onEmpty();
    });
  }

  add(items: TItem[]): void {
    if (this.#ended) return;
    this.#items = this.#next < this.#items.length ? this.#items.slice(this.#next).concat(items) : items;
    this.#next = 0;
    this.#serve();
  }

  end(error?: { readonly value: unknown }): void {
    if (this.#ended) return;
    this.#ended = true;
    this.error = error;
    this.#serve();
  }

  /** Ends at once, dropping the items that were not read. */
  abandon(error?: unknown): void {
    this.#items = [];
    this.#ended = false;
    this.end(error === undefined ? undefined : { value: error });
  }

  #take(): IteratorResult<TItem> {
    const value = this.#items[this.#next] as TItem;
    // The handles in an item that was read must be free to be collected.
    this.#items[this.#next++] = undefined;
    return { done: false, value };
  }

  #serve(): void {
    while (this.#next < this.#items.length && this.waiting) this.#readers.shift()?.resolve(this.#take());
    if (!this.#ended) return;
    for (const reader of this.#readers.splice(0)) {
      if (this.error) reader.reject(this.error.value);
      else reader.resolve({ done: true, value: undefined });
    }
  }
}
