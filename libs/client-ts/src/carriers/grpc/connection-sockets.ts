import type { Socket } from 'node:net';
import { hookConnector } from './connector-hook.js';
import { SocketTracer } from './socket-tracer.js';

/** Set once a connection has been made that the connector hook did not see. */
let hookIsBlind = false;

/**
 * The sockets under one gRPC connection. grpc-js keeps Node alive while a stream is open, and a
 * session's stream always is. So a program that forgets to close its client only exits if the
 * socket is found and unreferenced.
 *
 * The connector hook finds it at no cost, but relies on a grpc-js internal. Where that fails, a
 * `SocketTracer` takes over. It is the second choice because tracking async context slows the
 * program's promises, and because it does not see the TLS handshake.
 */
export class ConnectionSockets {
  /** There can be several, if the host's name has several addresses. */
  readonly #sockets: Socket[] = [];
  readonly #tracer?: SocketTracer;
  #tlsSocket?: Socket;

  /** `credentials` are the connection's own, and have not been used yet. */
  constructor(credentials: object) {
    const onSocket = (socket: Socket): void => {
      this.#sockets.push(socket);
    };
    const onTlsSocket = (socket: Socket): void => {
      this.#tlsSocket = socket;
    };
    const isHooked = !hookIsBlind && hookConnector(credentials, { onSocket, onTlsSocket });
    if (!isHooked) this.#tracer = new SocketTracer(onSocket);
  }

  /** Whether the TLS handshake is known to have finished, with not a byte from the host since. */
  get closedAfterHandshake(): boolean {
    return this.#tlsSocket?.bytesRead === 0;
  }

  /** Runs code that may make grpc-js connect. */
  watch<TResult>(code: () => TResult): TResult {
    return this.#tracer ? this.#tracer.trace(code) : code();
  }

  /**
   * Lets Node exit though the connection, which must have been made by now, is open. Returns
   * `reopen` if the hook missed the socket. Every later connection then uses the tracer.
   */
  unref(): 'done' | 'reopen' {
    this.#tracer?.stop();
    for (const socket of this.#sockets) socket.unref();
    if (this.#sockets.length > 0 || this.#tracer) return 'done';
    hookIsBlind = true;
    return 'reopen';
  }

  destroy(): void {
    this.#tracer?.stop();
    for (const socket of this.#sockets) socket.destroy();
  }
}
