import { credentials, loadPackageDefinition, status } from '@grpc/grpc-js';
import { loadSync } from '@grpc/proto-loader';
import { expect, onTestFinished } from 'vitest';
import { runCli } from '../harness/index.js';
import { buf } from './buf-curl.js';
import { newSocket, shortDirectory, startServer } from './start-server.js';

/** Writes a binding's .proto to a new folder, and checks it with `buf lint`. */
export async function writeProto(binding: { directory: string }) {
  const folder = shortDirectory();
  const { stdout, stderr } = await runCli(['proto', binding.directory, '--out', folder, '--json']);
  expect(stderr).toBe('');
  expect(await buf(['lint'], { cwd: folder })).toMatchObject({ code: 0, stdout: '', stderr: '' });
  return { ...JSON.parse(stdout), folder };
}

/** Starts a gateway for the running test, with a gRPC client that knows only the text of its .proto. */
export async function startGateway(binding: { directory: string }, ...args: string[]) {
  const proto = await writeProto(binding);
  const server = await startServer('gateway', binding, ['--listen', newSocket(), '--proto', proto.folder, ...args]);
  const definition = loadSync(proto.file, { keepCase: true, longs: String, enums: String });
  const [{ v1: services }] = Object.entries(loadPackageDefinition(definition)).flatMap(([name, found]) =>
    name === 'google' ? [] : [found],
  );
  const invoke = (path: string, ...rest: unknown[]) => {
    const [service, rpc] = path.split('/');
    const client = new services[service](server.address, credentials.createInsecure(), {
      'grpc.max_receive_message_length': -1,
    });
    onTestFinished(() => client.close());
    return client[rpc](...rest);
  };
  return {
    ...server,
    proto,
    /** Resolves to the response or, if the RPC fails, to its status's name, its details and its trailers. */
    call: (path: string, request = {}, options = {}) =>
      new Promise((resolve) => {
        invoke(path, request, options, (error, response) => resolve(error ? failureOf(error) : response));
      }),
    /** A stream that is still open when the gateway is ended fails, which only matters to a test that reads it. */
    stream: (path: string, request = {}) => invoke(path, request).on('error', () => {}),
  };
}

export const failureOf = ({ code, details, metadata }) => ({ failed: status[code], details, ...metadata.getMap() });
