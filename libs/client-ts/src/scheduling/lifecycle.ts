import { EventEmitter } from 'node:events';
import type { ClientEvents } from '../api/client.js';
import { Mismatch } from '../values/mismatch.js';

const names: readonly string[] = ['start', 'crash', 'close', 'error'] satisfies (keyof ClientEvents)[];

/**
 * Emits a client's lifecycle events, which users listen to with `$on`. If a listener throws, that
 * becomes an uncaught exception on a later tick, so it cannot interrupt the client.
 */
export class Lifecycle {
  readonly #emitter = new EventEmitter().setMaxListeners(0);

  /** Adds a listener, and returns the function that removes it. */
  on<TEvent extends keyof ClientEvents>(event: TEvent, listener: (...args: ClientEvents[TEvent]) => void): () => void {
    if (!names.includes(event)) {
      throw new Mismatch(`one of ${names.join(', ')}`, event).toError('$on', 'event');
    }
    const guarded = (...args: ClientEvents[TEvent]): void => {
      try {
        listener(...args);
      } catch (error) {
        process.nextTick(() => {
          throw error;
        });
      }
    };
    this.#emitter.on<string>(event, guarded as () => void);
    return () => this.#emitter.off<string>(event, guarded as () => void);
  }

  emit<TEvent extends Exclude<keyof ClientEvents, 'error'>>(event: TEvent, ...args: ClientEvents[TEvent]): void {
    this.#emitter.emit<string>(event, ...args);
  }

  /** Emits `error`, or a process warning if nobody listens for that. */
  emitError(error: unknown): void {
    if (this.#emitter.listenerCount('error') > 0) this.#emitter.emit('error', error);
    else process.emitWarning(error instanceof Error ? error : String(error));
  }
}
