import {
  ChannelCredentials,
  type ChannelOptions,
  Client,
  type ClientDuplexStream,
  Metadata,
  type StatusObject,
  status,
} from '@grpc/grpc-js';
import type { AttachResponse, ClientMessage, SubscribeRequest } from '../../generated/outrigger/v1/host.js';
import { HostDefinition } from '../../generated/outrigger/v1/host.js';
import type { Carrier, StreamObserver } from '../carrier.js';
import type { Endpoint } from '../endpoint.js';
import type { EventBatch } from '../event-batch.js';
import { readEventBatch } from '../event-batch.js';
import { readerOf } from '../reader-of.js';
import { ConnectionSockets } from './connection-sockets.js';
import { SendQueue } from './send-queue.js';

const { attach: attachRpc, subscribe: subscribeRpc } = HostDefinition.methods;

/** How much the host may send before HTTP/2 flow control makes it wait. */
const WINDOW_BYTES = 16 * 1024 * 1024;

/**
 * Carries a session over one gRPC connection. Its messages travel on the `Attach` stream, and each
 * subscription has a `Subscribe` stream of its own.
 */
export class GrpcCarrier implements Carrier {
  readonly whyNoWait = 'only a launched host, or one on a Unix socket, can share it';
  readonly #client: Client;
  readonly #metadata = new Metadata();
  readonly #attach: ClientDuplexStream<Uint8Array, AttachResponse>;
  readonly #sendQueue: SendQueue;
  readonly #sockets: ConnectionSockets;
  /**
   * Set if this connection would keep Node alive, and so is being closed to make way for another.
   */
  #shouldReopen = false;

  constructor(endpoint: Endpoint, observer: StreamObserver<AttachResponse>) {
    if (endpoint.token) this.#metadata.set('authorization', `Bearer ${endpoint.token}`);
    const credentials = credentialsFor(endpoint);
    this.#sockets = new ConnectionSockets(credentials);
    this.#client = this.#sockets.watch(() => {
      return new Client(endpoint.address, credentials, channelOptionsFor(endpoint));
    });
    this.#attach = this.#sockets.watch(() => this.#openAttachStream());
    this.#sendQueue = new SendQueue((batch, done) => this.#attach.write(batch, done));

    this.#attach.once('data', () => this.#onFirstResponse());
    observe<AttachResponse>(this.#attach, {
      onResponse: (response) => {
        if (!this.#shouldReopen) observer.onResponse(response);
      },
      onEnd: (end) => {
        const { closedAfterHandshake } = this.#sockets;
        observer.onEnd({ ...end, closedAfterHandshake, shouldReopen: this.#shouldReopen });
      },
    });
  }

  send(message: ClientMessage['kind'], bytes?: number): void {
    this.#sendQueue.send(message, bytes);
  }

  sendBlob(blob: Uint8Array): void {
    this.#sendQueue.sendBlob(blob);
  }

  subscribe(request: SubscribeRequest, observer: StreamObserver<EventBatch>): void {
    const stream = this.#client.makeServerStreamRequest(
      pathOf(subscribeRpc),
      (message: SubscribeRequest) => asBuffer(subscribeRpc.requestType.encode(message).finish()),
      // This replaces the generated decoder, so that items are only decoded when they are read.
      readEventBatch,
      request,
      this.#metadata,
    );
    observe(stream, observer);
  }

  halfClose(): void {
    this.#sendQueue.whenEmpty(() => this.#attach.end());
  }

  destroy(): void {
    this.#attach.cancel();
    this.#client.close();
    this.#sockets.destroy();
  }

  #openAttachStream(): ClientDuplexStream<Uint8Array, AttachResponse> {
    return this.#client.makeBidiStreamRequest(
      pathOf(attachRpc),
      // The send queue has serialized each batch already.
      asBuffer,
      (bytes) => attachRpc.responseType.decode(readerOf(bytes)),
      this.#metadata,
    );
  }

  /**
   * Stops the connection from keeping Node alive. grpc-js references the socket when the first
   * stream opens, so this cannot be done sooner.
   */
  #onFirstResponse(): void {
    this.#shouldReopen = this.#sockets.unref() === 'reopen';
    // Leaving in good order frees this client's place in the host before the next attempt.
    if (this.#shouldReopen) this.halfClose();
  }
}

/** The HTTP/2 path of one of the generated service's methods. */
function pathOf(method: { readonly name: string }): string {
  return `/${HostDefinition.fullName}/${method.name}`;
}

function credentialsFor({ tls }: Endpoint): ChannelCredentials {
  if (!tls) return ChannelCredentials.createInsecure();
  return ChannelCredentials.createSsl(pem(tls.ca), pem(tls.key), pem(tls.cert));
}

function channelOptionsFor({ tls, keepaliveMs }: Endpoint): ChannelOptions {
  return {
    'grpc.max_receive_message_length': -1,
    'grpc-node.flow_control_window': WINDOW_BYTES,
    'grpc.enable_http_proxy': 0,
    'grpc.enable_retries': 0,
    'grpc.enable_channelz': 0,
    'grpc.service_config_disable_resolution': 1,
    // Each client gets a connection of its own. A shared one would end for all of them at once.
    'grpc.use_local_subchannel_pool': 1,
    ...(tls?.serverName && {
      'grpc.ssl_target_name_override': tls.serverName,
      'grpc.default_authority': tls.serverName,
    }),
    ...(keepaliveMs && {
      'grpc.keepalive_time_ms': keepaliveMs,
      'grpc.keepalive_timeout_ms': keepaliveMs,
    }),
  };
}

/** Passes the events of a grpc-js stream to an observer. */
function observe<TResponse>(stream: NodeJS.EventEmitter, observer: StreamObserver<TResponse>): void {
  stream.on('data', (response: TResponse) => observer.onResponse(response));
  // Errors are ignored here, since the status says the same and also comes when all went well.
  stream.on('error', () => {});
  stream.on('status', ({ code, details }: StatusObject) => {
    // The status can overtake responses that the stream still holds, so those get a turn first.
    setImmediate(() => observer.onEnd({ status: status[code], details }));
  });
}

/** The same memory as a `Buffer`, which is what grpc-js takes. */
function asBuffer(bytes: Uint8Array): Buffer {
  return Buffer.from(bytes.buffer, bytes.byteOffset, bytes.length);
}

function pem(text: string | Uint8Array | undefined): Buffer | null {
  return text === undefined ? null : Buffer.from(text);
}
