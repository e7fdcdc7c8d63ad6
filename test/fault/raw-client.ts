import { Client, credentials, Metadata, status } from '@grpc/grpc-js';
import { AttachRequest, AttachResponse } from '../../libs/client-ts/dist/generated/outrigger/v1/host.js';
import { TOKEN } from '../deploy/start-server.js';

/**
 * Attaches with no help from the run-time library, sends these batches (lists of messages, or bytes) and half-closes
 * once each call is answered. Gives the results, and the status with which the host ended the stream.
 */
export async function exchange(address: string, batches) {
  const client = new Client(address, credentials.createInsecure(), { 'grpc.use_local_subchannel_pool': 1 });
  const encode = (batch) =>
    Buffer.from(
      batch instanceof Uint8Array
        ? batch
        : AttachRequest.encode(AttachRequest.fromPartial({ messages: batch })).finish(),
    );
  const deadline = Date.now() + 60_000;
  const metadata = new Metadata();
  metadata.set('authorization', `Bearer ${TOKEN}`);
  const stream = client.makeBidiStreamRequest('/outrigger.v1.Host/Attach', encode, AttachResponse.decode, metadata, {
    deadline,
  });
  const calls = batches.flat().filter((message) => message.kind?.$case === 'call').length;
  const results = [];
  stream.on('data', ({ messages }) => {
    for (const { kind } of messages) {
      if (kind.$case === 'result' && results.push(kind.value) === calls) stream.end();
    }
  });
  stream.on('error', () => {});
  for (const batch of batches) stream.write(batch);
  if (calls === 0) stream.end();
  const { code, details } = await new Promise((resolve) =>
    stream.on('status', (ending) => setImmediate(resolve, ending)),
  );
  client.close();
  return { status: status[code], details, results };
}

/** A member of a `oneof`, as the generated code spells it. */
export const of = ($case: string, value: unknown) => ({ kind: { $case, value } });
