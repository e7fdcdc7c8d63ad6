import { once } from 'node:events';
import {
  type ClientHttp2Session,
  connect,
  createSecureServer,
  createServer,
  type Http2Server,
  type Http2Session,
  type ServerHttp2Session,
} from 'node:http2';
import type { AddressInfo } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../../output/log.js';
import type { Access } from './access.js';
import { forwardRpc, refuseRpc } from './forward-rpc.js';
import type { ListenAddress } from './listen-address.js';

/** Where the host behind a relay listens, and the token that only the relay has. */
export interface HiddenHost {
  readonly address: string;
  readonly token: string;
}

const STREAM_WINDOW_BYTES = 4 * 1024 * 1024;
const CONNECTION_WINDOW_BYTES = 16 * 1024 * 1024;

/** A wide window and large frames keep large values moving. The memory is in megabytes. */
const HTTP2_OPTIONS = {
  settings: { initialWindowSize: STREAM_WINDOW_BYTES, maxFrameSize: 1024 * 1024 },
  maxSessionMemory: 4096,
};

/** How often a TCP client is pinged, and how long it has to answer. */
const PING_MS = 30_000;

/** How long clients get to read the last responses of a host that has ended. */
const CLOSE_MS = 2000;

const UNAUTHENTICATED = { 'grpc-status': '16', 'grpc-message': 'The token is missing or wrong.' };

/**
 * The face to the network of a host that only listens on loopback TCP. It is an HTTP/2 proxy that
 * adds TLS and any address, and checks the token.
 *
 * The host has another token, which only the relay knows. So a local program cannot get round the
 * client certificates, or a socket's permissions, by calling the host's port.
 */
export class Relay {
  readonly #server: Http2Server;
  readonly #clients = new Set<ServerHttp2Session>();

  constructor(
    private readonly address: ListenAddress,
    private readonly access: Access,
    private readonly log: Log,
  ) {
    const { tls } = access;
    this.#server = tls
      ? (createSecureServer({ ...tls, ...HTTP2_OPTIONS }) as Http2Server)
      : createServer(HTTP2_OPTIONS);
    this.#server.on('tlsClientError', (error: Error) => log('debug', `A TLS handshake failed: ${error.message}`));
  }

  /** Starts to take clients for a host. Resolves to the address, with the real port. */
  async listen(host: HiddenHost): Promise<string> {
    this.#server.on('session', (client) => this.#serve(client, host));
    try {
      await once(this.#server.listen(this.address.place), 'listening');
    } catch (error) {
      this.log('debug', (error as Error).message);
      throw this.address.refusal(
        "it is in use, is not this machine's, or needs a permission that the host lacks. --log-level debug says which",
      );
    }
    this.#server.on('error', (error) => this.log('error', `Cannot accept a client: ${error.message}`));
    return this.address.withPort((this.#server.address() as AddressInfo).port);
  }

  /** Stops listening, which removes a socket's file, and ends every connection. */
  async close(): Promise<void> {
    this.#server.close();
    const closed = [...this.#clients].map((client) => new Promise((resolve) => client.once('close', resolve).close()));
    await Promise.race([Promise.all(closed), sleep(CLOSE_MS, undefined, { ref: false })]);
    for (const client of this.#clients) client.destroy();
  }

  /** Serves one client's connection over a connection of its own to the host. They end together. */
  #serve(client: ServerHttp2Session, host: HiddenHost): void {
    const peer = this.address.isTcp ? `${client.socket.remoteAddress}:${client.socket.remotePort}` : this.address.text;
    let upstream: ClientHttp2Session | undefined;
    this.#clients.add(client);
    this.#tune(client);
    if (this.address.isTcp) dropWhenSilent(client);
    client.on('close', () => {
      this.#clients.delete(client);
      upstream?.destroy();
    });

    client.on('stream', (caller, headers) => {
      // An error is followed by `close`, which deals with it.
      caller.on('error', () => {});
      // Health checks need no token, since an orchestrator's probes have none.
      const isHealthCheck = /^\/grpc\.health\.v1\.Health\/\w+$/.test(headers[':path'] ?? '');
      const isAdmitted = this.access.admits(headers.authorization);
      if (!isAdmitted && !isHealthCheck) {
        this.log('warn', `Refused ${peer}: its token is missing or wrong.`);
        return refuseRpc(caller, UNAUTHENTICATED);
      }
      upstream ??= this.#connect(host, client);
      const authorization = isAdmitted ? `Bearer ${host.token}` : undefined;
      forwardRpc(caller, { ...headers, ':scheme': 'http', authorization }, upstream);
    });
  }

  #connect(host: HiddenHost, client: ServerHttp2Session): ClientHttp2Session {
    const upstream = connect(`http://${host.address}`, HTTP2_OPTIONS);
    this.#tune(upstream);
    upstream.on('close', () => client.close());
    return upstream;
  }

  #tune(session: Http2Session): void {
    session.on('error', (error) => this.log('debug', `A connection failed: ${error.message}`));
    session.once('remoteSettings', () => {
      if (!session.destroyed) session.setLocalWindowSize(CONNECTION_WINDOW_BYTES);
    });
  }
}

/** Ends a connection whose peer has stopped answering pings, so that the host releases what it owned. */
function dropWhenSilent(client: ServerHttp2Session): void {
  let hasAnswered = true;
  const timer = setInterval(() => {
    if (!hasAnswered || client.destroyed) return client.destroy();
    hasAnswered = false;
    client.ping((error) => {
      hasAnswered = !error;
    });
  }, PING_MS);
  client.on('close', () => clearInterval(timer));
}
