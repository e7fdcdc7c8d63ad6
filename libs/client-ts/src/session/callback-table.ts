import type { Release } from '../generated/outrigger/v1/host.js';
import type { Callback } from '../values/callback.js';

/**
 * The callbacks that a host may call. Each message that carries a callback is one mention of it,
 * and the callback is kept until the host has given every mention back.
 */
export class CallbackTable {
  readonly #held = new Map<number, { callback: Callback; mentions: number }>();

  /** Counts one message that carries this callback. */
  mention(callback: Callback): void {
    const entry = this.#held.get(callback.id);
    if (entry) entry.mentions++;
    else this.#held.set(callback.id, { callback, mentions: 1 });
  }

  /** Takes back mentions that the host is done with. */
  drop({ id, count }: Release): void {
    const entry = this.#held.get(id);
    if (!entry) return;
    entry.mentions -= count;
    if (entry.mentions <= 0) this.#held.delete(id);
  }

  find(id: number): Callback | undefined {
    return this.#held.get(id)?.callback;
  }

  clear(): void {
    this.#held.clear();
  }
}
