import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe, unsubscribe } from 'node:diagnostics_channel';
import type { Socket } from 'node:net';

/** Node announces each new client socket on this diagnostics channel. */
const CHANNEL = 'net.client.socket';

/**
 * Finds the sockets that some code opens, at once or later, with nothing but Node's public API. The
 * async context tells them from the rest of the program's sockets.
 */
export class SocketTracer {
  readonly #context = new AsyncLocalStorage<true>();
  readonly #onAnySocket: (message: unknown) => void;

  constructor(onSocket: (socket: Socket) => void) {
    this.#onAnySocket = (message) => {
      if (this.#context.getStore()) onSocket((message as { socket: Socket }).socket);
    };
    subscribe(CHANNEL, this.#onAnySocket);
  }

  /** Runs `code`, and reports each socket that it leads to until `stop` is called. */
  trace<TResult>(code: () => TResult): TResult {
    return this.#context.run(true, code);
  }

  stop(): void {
    unsubscribe(CHANNEL, this.#onAnySocket);
    this.#context.disable();
  }
}
