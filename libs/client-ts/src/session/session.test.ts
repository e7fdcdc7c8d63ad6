import { expect, test } from 'vitest';
import { OutriggerError } from '../api/outrigger-error.js';
import type { StreamObserver } from '../carriers/carrier.js';
import { type AttachResponse, Operation, Result } from '../generated/outrigger/v1/host.js';
import { EncodeContext } from '../values/encode-context.js';
import { Request } from './request.js';
import { Session } from './session.js';

/** A session on a carrier that is no more than an array, with the test in the host's place. */
function openSession() {
  const client = { catalog: { contract: { digest: 'abc' } } };
  const sent = [];
  let observer: StreamObserver<AttachResponse>;
  const session = new Session(client, (given) => {
    observer = given;
    return {
      send: (message) => sent.push(message.$case),
      sendBlob: () => sent.push('blob'),
      destroy: () => sent.push('destroyed'),
    };
  });
  const request = new Request(new EncodeContext(client, 'add'), Operation.UNSPECIFIED, 0, 0, []);
  const receive = (kind) => observer.onResponse({ messages: [{ kind }] });
  return { session, request, sent, receive };
}

test('a call goes out on any carrier, after its blobs, and its result comes back', async () => {
  const { session, request, sent, receive } = openSession();
  request.context.attachments.push({ kind: 'blob', data: new Uint8Array(3) });
  session.send(request);
  expect(sent).toEqual(['hello', 'blob', 'call']);

  const value = { kind: { $case: 'int32', value: 7 } };
  receive({ $case: 'result', value: Result.fromPartial({ id: request.call.id, value }) });
  expect(await request.promise).toBe(7);
});

test('a lost session destroys its carrier, rejects its calls and sends nothing more', async () => {
  const { session, request, sent } = openSession();
  session.send(request);
  session.lose(new OutriggerError('crashed', 'Gone.'), () => new OutriggerError('crashed', 'Lost.'));
  session.post({ $case: 'pull', value: 1 });

  await expect(request.promise).rejects.toMatchObject({ code: 'crashed', message: 'Lost.' });
  expect(sent).toEqual(['hello', 'call', 'destroyed']);
});
