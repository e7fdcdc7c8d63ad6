const FEWEST_SLOTS = 1024;

/**
 * The calls that were sent and are not answered yet, by id. The table assigns the ids.
 *
 * It is a ring buffer and not a `Map`. A busy `Map` keeps moving to a new backing table, and V8
 * links each old table to the next. Once one of them is in the old generation, it keeps every later
 * call alive through the young generation's collections.
 */
export class CallTable<TCall extends { readonly call: { id: number } }> {
  size = 0;
  /** A call's slot is the low bits of its id. At most half are taken. */
  #slots = emptySlots<TCall>(FEWEST_SLOTS);
  #lastId: number;

  constructor(lastId = 0) {
    this.#lastId = lastId;
  }

  /** Gives the call the next id whose slot is free. */
  add(entry: TCall): void {
    if (this.size * 2 >= this.#slots.length) this.#grow();
    do this.#lastId = (this.#lastId + 1) >>> 0;
    while (this.#lastId === 0 || this.#slots[this.#slotOf(this.#lastId)]);
    entry.call.id = this.#lastId;
    this.#slots[this.#slotOf(this.#lastId)] = entry;
    this.size++;
  }

  get(id: number): TCall | undefined {
    const entry = this.#slots[this.#slotOf(id)];
    return entry?.call.id === id ? entry : undefined;
  }

  /** Removes a call and returns it. */
  take(id: number): TCall | undefined {
    const entry = this.get(id);
    if (!entry) return undefined;
    this.#slots[this.#slotOf(id)] = undefined;
    if (--this.size === 0 && this.#slots.length > FEWEST_SLOTS) {
      this.#slots = emptySlots(FEWEST_SLOTS);
    }
    return entry;
  }

  /** All the calls, oldest first. */
  values(): TCall[] {
    const age = ({ call }: TCall): number => (this.#lastId - call.id) >>> 0;
    return this.#slots.filter((entry) => entry !== undefined).sort((a, b) => age(b) - age(a));
  }

  #slotOf(id: number): number {
    return id & (this.#slots.length - 1);
  }

  #grow(): void {
    const entries = this.#slots;
    this.#slots = emptySlots(entries.length * 2);
    for (const entry of entries) if (entry) this.#slots[this.#slotOf(entry.call.id)] = entry;
  }
}

function emptySlots<TCall>(count: number): (TCall | undefined)[] {
  return new Array<TCall | undefined>(count).fill(undefined);
}
