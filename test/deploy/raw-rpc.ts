import { once } from 'node:events';
import { Client, credentials, Metadata, status } from '@grpc/grpc-js';

const same = (bytes: Buffer) => bytes;

/** Sends one message, with no help from Outrigger's client, and gives the status's name and the responses. */
export async function rawRpc(address: string, path: string, { token = '', tls = undefined, body = [] } = {}) {
  const security = tls ? credentials.createSsl(tls.ca, tls.key, tls.cert) : credentials.createInsecure();
  const client = new Client(address, security, {
    'grpc.enable_http_proxy': 0,
    'grpc.use_local_subchannel_pool': 1,
    'grpc.default_authority': 'localhost',
  });
  const metadata = new Metadata();
  if (token) metadata.set('authorization', `Bearer ${token}`);
  const call = client.makeBidiStreamRequest(path, same, same, metadata, { deadline: Date.now() + 60_000 });
  const responses: Buffer[] = [];
  const ended = new Promise<{ code: number }>((resolve) => call.on('status', resolve));
  call.on('data', (response) => responses.push(response));
  call.end(Buffer.from(body));
  await once(call, 'end').catch(() => {});
  const { code } = await ended;
  client.close();
  return { code: status[code], responses };
}

/** What the standard health service says, or the status with which it failed. */
export async function health(address: string, options = {}) {
  const { code, responses } = await rawRpc(address, '/grpc.health.v1.Health/Check', options);
  return code === 'OK' ? ['UNKNOWN', 'SERVING', 'NOT_SERVING'][responses[0][1] ?? 0] : code;
}
