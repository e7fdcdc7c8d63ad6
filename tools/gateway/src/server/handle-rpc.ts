import { once } from 'node:events';
import { Metadata, type ServerUnaryCall, type ServerWritableStream, type sendUnaryData } from '@grpc/grpc-js';
import { OutriggerError } from '#client';
import type { Remote, Rpc, RpcContext, Wire } from '../schema/schema.js';
import type { Leases } from './leases.js';
import { statusOf } from './status-of.js';

/** What all RPCs share. */
export interface Backend {
  readonly client: Remote;
  readonly leases: Leases;
  readonly maxBytes: number;
  /** Aborted when the gateway starts to drain. */
  readonly draining: AbortSignal;
  /** Told of each RPC that fails. */
  onFailure(rpc: Rpc, error: unknown): void;
}

type Call = ServerUnaryCall<Wire, Wire> | ServerWritableStream<Wire, Wire>;
type Send = (response: Wire, signal: AbortSignal) => Promise<void>;

/** The grpc-js handler of an RPC. */
export function handleRpc(rpc: Rpc, backend: Backend) {
  if (!rpc.streaming) {
    return (call: ServerUnaryCall<Wire, Wire>, respond: sendUnaryData<Wire>) => {
      run(rpc, backend, call, async (response) => respond(null, response)).catch((error) => respond(statusOf(error)));
    };
  }
  return (call: ServerWritableStream<Wire, Wire>) => {
    const send: Send = async (response, signal) => {
      signal.throwIfAborted();
      if (!call.write(response)) await once(call, 'drain', { signal });
    };
    run(rpc, backend, call, send).then(
      () => call.end(),
      (error) => call.emit('error', statusOf(error)),
    );
  };
}

async function run(rpc: Rpc, backend: Backend, call: Call, send: Send) {
  const { client, leases, maxBytes, draining } = backend;
  const [cancelled, stopped] = [new AbortController(), new AbortController()];
  const stop = () => stopped.abort();
  const cancel = () => {
    cancelled.abort();
    stop();
  };
  call.once('cancelled', cancel);
  draining.addEventListener('abort', stop);
  const ids = leases.forRpc();
  const context: RpcContext = {
    client,
    ids,
    maxBytes,
    signal: cancelled.signal,
    stop: stopped.signal,
    ready: () => call.sendMetadata(new Metadata()),
    send: (response) => send(response, cancelled.signal),
  };
  try {
    await rpc.run(call.request, context);
    // Ending with OK would tell a subscriber that the library has nothing more to raise.
    if (rpc.streaming && draining.aborted) throw new OutriggerError('unavailable', 'The gateway is shutting down.');
  } catch (error) {
    backend.onFailure(rpc, error);
    throw error;
  } finally {
    call.off('cancelled', cancel);
    draining.removeEventListener('abort', stop);
    ids.done();
  }
}
