import type { Socket } from 'node:net';
import {
  ChannelCredentials,
  Client,
  type ClientDuplexStream,
  Metadata,
  type StatusObject,
  status,
} from '@grpc/grpc-js';
import { AttachResponse, SubscribeRequest } from '../generated/outrigger/v1/host.js';
import type { Endpoint } from './endpoint.js';
import { type EventBatch, readEventBatch } from './event-batch.js';
import { Outbox } from './outbox.js';
import { readerOf } from './reader-of.js';

/** How a stream ended. */
export interface Ending {
  readonly status: keyof typeof status;
  readonly details: string;
  /** The host finished its half of the TLS handshake, and then hung up without a byte. */
  readonly spurned?: boolean;
}

/** What to do with a stream's responses. `onEnd` is called once, after the last of them. */
export interface Listener<TResponse> {
  onResponse(response: TResponse): void;
  onEnd(ending: Ending): void;
}

const WINDOW_BYTES = 16 * 1024 * 1024;

/** One gRPC connection to a host, with its `Attach` stream. It never keeps Node alive. */
export class Link {
  readonly outbox: Outbox;
  readonly #client: Client;
  readonly #metadata = new Metadata();
  readonly #attach: ClientDuplexStream<Uint8Array, AttachResponse>;
  #socket?: Socket;
  #secured?: Socket;

  constructor({ address, token, tls, keepaliveMs }: Endpoint, listener: Listener<AttachResponse>) {
    if (token) this.#metadata.set('authorization', `Bearer ${token}`);
    const credentials = tls
      ? ChannelCredentials.createSsl(pem(tls.ca), pem(tls.key), pem(tls.cert))
      : ChannelCredentials.createInsecure();
    onSocket(credentials, (socket, secure) => {
      if (secure) this.#secured = socket;
      else this.#socket = socket;
    });
    this.#client = new Client(address, credentials, {
      'grpc.max_receive_message_length': -1,
      'grpc-node.flow_control_window': WINDOW_BYTES,
      'grpc.enable_http_proxy': 0,
      'grpc.enable_retries': 0,
      'grpc.enable_channelz': 0,
      'grpc.service_config_disable_resolution': 1,
      // A connection that clients shared would end for all of them at once.
      'grpc.use_local_subchannel_pool': 1,
      ...(tls?.serverName && {
        'grpc.ssl_target_name_override': tls.serverName,
        'grpc.default_authority': tls.serverName,
      }),
      ...(keepaliveMs && { 'grpc.keepalive_time_ms': keepaliveMs, 'grpc.keepalive_timeout_ms': keepaliveMs }),
    });
    this.#attach = this.#client.makeBidiStreamRequest(
      '/outrigger.v1.Host/Attach',
      asBuffer,
      (bytes) => AttachResponse.decode(readerOf(bytes)),
      this.#metadata,
    );
    follow<AttachResponse>(this.#attach, {
      onResponse: listener.onResponse,
      onEnd: (ending) => listener.onEnd({ ...ending, spurned: this.#secured?.bytesRead === 0 }),
    });
    this.outbox = new Outbox((batch, done) => this.#attach.write(batch, done));
  }

  /** grpc-js references the socket when the first stream opens, so this comes after that. */
  unref(): void {
    this.#socket?.unref();
  }

  subscribe(request: SubscribeRequest, listener: Listener<EventBatch>): void {
    const stream = this.#client.makeServerStreamRequest(
      '/outrigger.v1.Host/Subscribe',
      (message: SubscribeRequest) => asBuffer(SubscribeRequest.encode(message).finish()),
      readEventBatch,
      request,
      this.#metadata,
    );
    follow(stream, listener);
  }

  /** Tells the host that the client is leaving. The host then ends the stream. */
  halfClose(): void {
    this.outbox.whenEmpty(() => this.#attach.end());
  }

  destroy(): void {
    this.#attach.cancel();
    this.#client.close();
    this.#socket?.destroy();
  }
}

function follow<TResponse>(stream: NodeJS.EventEmitter, listener: Listener<TResponse>): void {
  stream.on('data', (response: TResponse) => listener.onResponse(response));
  // The status says the same, and also comes when all went well.
  stream.on('error', () => {});
  stream.on('status', ({ code, details }: StatusObject) => {
    // The status is not queued behind the responses that the stream still holds.
    setImmediate(() => listener.onEnd({ status: status[code] as Ending['status'], details }));
  });
}

/** grpc-js offers its socket in one place only: the credentials' connector. */
function onSocket(credentials: ChannelCredentials, take: (socket: Socket, secure: boolean) => void): void {
  const create = credentials._createSecureConnector.bind(credentials);
  credentials._createSecureConnector = (...args) => {
    const connector = create(...args);
    const connect = connector.connect.bind(connector);
    connector.connect = async (socket) => {
      take(socket, false);
      const connected = await connect(socket);
      if (connected.secure) take(connected.socket, true);
      return connected;
    };
    return connector;
  };
}

function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function pem(text: string | Uint8Array | undefined): Buffer | null {
  return text === undefined ? null : Buffer.from(text);
}
