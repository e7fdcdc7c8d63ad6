import { createRequire } from 'node:module';
import { join } from 'node:path';
import type {
  Client,
  ClientDuplexStream,
  ClientReadableStream,
  requestCallback,
  ServiceDefinition,
} from '@grpc/grpc-js';
import type { Host } from '../definitions/contenders.js';
import { built, serviceProto } from './paths.js';
import { type Server, startServer } from './start-server.js';
import type { Subject } from './subject.js';

const require = createRequire(import.meta.url);

interface Numeric {
  value: number;
}

interface Functions extends Client {
  add(request: { a: number; b: number }, done: requestCallback<Numeric>): void;
  raiseEvents(request: Numeric): ClientReadableStream<Numeric>;
  sumAnswers(): ClientDuplexStream<Numeric, Numeric>;
  checksum(request: { data: Buffer }, done: requestCallback<Numeric>): void;
  pattern(request: Numeric, done: requestCallback<{ data: Buffer }>): void;
}

/** Each setting of Outrigger's own channel that bears on speed. */
const channelOptions = {
  'grpc.max_receive_message_length': -1,
  'grpc-node.flow_control_window': 16 * 1024 * 1024,
  'grpc.enable_retries': 0,
  'grpc.enable_channelz': 0,
  'grpc.service_config_disable_resolution': 1,
};

/** The library through the hand-written service, and a client made as the grpc-js manual shows. */
export async function openService(host: Host): Promise<Subject> {
  const server =
    host === 'native'
      ? startServer(join(built.native, 'service'))
      : startServer('dotnet', join(built.dotnet, 'service.dll'));
  // Like Outrigger, it loads gRPC while its server starts.
  const grpc: typeof import('@grpc/grpc-js') = require('@grpc/grpc-js');
  const loader: typeof import('@grpc/proto-loader') = require('@grpc/proto-loader');
  const definition = loader.loadSync(serviceProto, { defaults: true })['bench.Functions'] as ServiceDefinition;
  const Stub = grpc.makeClientConstructor(definition, 'Functions');
  await server.ready;
  const client: Client = new Stub(`unix:${server.socket}`, grpc.credentials.createInsecure(), channelOptions);
  return subjectOf(client as Functions, server);
}

function subjectOf(client: Functions, server: Server): Subject {
  return {
    pid: server.pid,
    add: (a, b) => new Promise((resolve, reject) => client.add({ a, b }, settle('value', resolve, reject))),
    checksum: (data) => new Promise((resolve, reject) => client.checksum({ data }, settle('value', resolve, reject))),
    pattern: (value) => new Promise((resolve, reject) => client.pattern({ value }, settle('data', resolve, reject))),
    async readEvents(count, onEvent) {
      for await (const { value } of client.raiseEvents({ value: count })) onEvent(value);
    },
    sumAnswers: (count, ask) =>
      new Promise((resolve, reject) => {
        const stream = client.sumAnswers().on('error', reject);
        let left = count;
        stream.on('data', ({ value }: Numeric) => {
          if (left-- > 0) stream.write({ value: ask(value) });
          else stream.end().on('end', () => resolve(value));
        });
        stream.write({ value: count });
      }),
    async close() {
      client.close();
      await server.stop();
    },
  };
}

function settle<TResponse, TField extends keyof TResponse>(
  field: TField,
  resolve: (value: TResponse[TField]) => void,
  reject: (error: unknown) => void,
): requestCallback<TResponse> {
  return (error, response) => (response ? resolve(response[field]) : reject(error));
}
