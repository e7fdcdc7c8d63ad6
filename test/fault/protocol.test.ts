import { BinaryWriter, WireType } from '@bufbuild/protobuf/wire';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { loadContract } from '#client';
import { ErrorCode } from '../../libs/client-ts/dist/generated/outrigger/v1/host.js';
import { closing, startServer, TOKEN } from '../deploy/start-server.js';
import { hosts, useBinding } from '../fixtures/conformance/index.js';
import { arbitraryMessage } from './arbitrary-messages.js';
import { exchange, of } from './raw-client.js';

const HARMLESS = /^(Add|Echo.*|SumBytes|Midpoint|AreSame|Ticked)$/;
const REFUSALS = ['INVALID_ARGUMENT', 'FAILED_PRECONDITION', 'RESOURCE_EXHAUSTED'];

const int = (value) => of('int32', value);

/** Wraps bytes as a message's field. */
const field = (number: number, bytes: Uint8Array) =>
  new BinaryWriter().tag(number, WireType.LengthDelimited).bytes(bytes).finish();

describe.each(hosts)('the $name host refuses, and goes on serving the others,', (host) => {
  const binding = useBinding(host);

  /** Serves the library to a well-behaved client, whose handle has the id 1. */
  async function serve(flags: string[] = []) {
    const { address } = await startServer('serve', binding, ['--listen', '127.0.0.1:0', ...binding.flags, ...flags], {
      OUTRIGGER_TOKEN: TOKEN,
    });
    const bystander = await closing(binding.connect(address, { token: TOKEN }));
    const counter = await host.newCounter(bystander, 41);
    const contract = loadContract(binding.directory);
    const hello = of('hello', { protocolVersion: 1, digest: contract.digest });
    const call = (id, name, args) =>
      of('call', { id, member: contract.members.findIndex((member) => member.name === name), arguments: args });
    const expectServing = async () => expect(await host.api(bystander).CounterAdd(counter, 0)).toBe(41);
    return { address, contract, hello, call, expectServing };
  }

  test("unknown members, wrong kinds and another client's handles", async () => {
    const { address, hello, call, expectServing } = await serve();
    const { status, results } = await exchange(address, [
      [
        hello,
        of('call', { id: 1, member: 1_000_000 }),
        call(2, 'Add', [of('text', '1'), int(1)]),
        call(3, 'Add', [int(1)]),
        call(4, 'EchoInt8', [int(128)]),
        call(5, 'CounterAdd', [of('handle', { id: 1 }), int(1)]),
        of('release', { id: 1, count: 1 }),
        call(6, 'Add', [int(1), int(2)]),
      ],
    ]);
    const { INVALID_ARGUMENT, DISPOSED } = ErrorCode;
    const outcomes = results.sort((a, b) => a.id - b.id).map(({ failure, value }) => failure?.code ?? value);
    expect(outcomes).toEqual([
      INVALID_ARGUMENT,
      INVALID_ARGUMENT,
      INVALID_ARGUMENT,
      INVALID_ARGUMENT,
      DISPOSED,
      int(3),
    ]);
    expect(status).toBe('OK');
    await expectServing();
  });

  test('messages out of order, and bad chunks', async () => {
    const { address, hello, call, expectServing } = await serve();
    const chunk = (total, length) => of('chunk', { total, data: new Uint8Array(length) });
    const add = call(1, 'Add', [int(1), int(2)]);
    for (const messages of [
      [add],
      [hello, hello],
      [hello, chunk(0n, 4)],
      [hello, chunk(4n, 8)],
      [hello, chunk(8n, 4), add],
    ]) {
      expect((await exchange(address, [messages])).status).toBe('INVALID_ARGUMENT');
    }
    await expectServing();
  });

  test('values that nest past the limit, or thousands deep', async () => {
    const { address, hello, call, expectServing } = await serve(['--max-depth', '8']);
    const nested = (depth) => (depth === 0 ? int(1) : of('list', { items: [nested(depth - 1)] }));
    const { results } = await exchange(address, [
      [hello, call(1, 'SumBytes', [nested(20)]), call(2, 'Add', [nested(20), int(1)])],
    ]);
    expect(results.map(({ failure }) => failure !== undefined)).toEqual([true, true]);

    const writer = new BinaryWriter();
    for (let depth = 0; depth < 2000; depth++)
      writer.tag(11, WireType.LengthDelimited).fork().tag(1, WireType.LengthDelimited).fork();
    for (let depth = 0; depth < 4000; depth++) writer.join();
    const abyss = field(1, field(1, field(5, writer.finish())));
    expect(await exchange(address, [[hello], abyss])).toMatchObject({
      status: expect.not.stringMatching(/^OK|DEADLINE/),
      results: [],
    });
    await expectServing();
  });

  test('calls past the queue limit from a client that does not keep to it', async () => {
    const { address, hello, call, expectServing } = await serve(['--max-queued-calls', '10']);
    const flood = Array.from({ length: 100 }, (_, n) => call(n + 2, 'Add', [int(n), int(0)]));
    const { results } = await exchange(address, [[hello, call(1, 'Pause', [int(1000)]), ...flood]]);
    const refused = results.filter(({ failure }) => failure?.option === 'maxQueuedCalls');
    expect([results.length, refused.length]).toEqual([101, 91]);
    await expectServing();
  });

  test('any sequence of messages: each call is answered once, or the stream is ended with the cause', async () => {
    const { address, contract, hello, expectServing } = await serve();
    const indexes = (list, wanted) => list.flatMap((item, index) => (wanted(item) ? [index] : []));
    const members = indexes(contract.members, ({ name }) => HARMLESS.test(name));
    const types = indexes(contract.types, ({ kind }) => kind.$case === 'primitive' || kind.value.name === 'Point');
    const messages = fc.array(arbitraryMessage(members, types), { minLength: 10, maxLength: 30 });
    let completed = 0;
    await fc.assert(
      fc.asyncProperty(messages, async (drawn) => {
        const ids = [];
        const numbered = drawn.map((message) =>
          message.kind?.$case === 'call'
            ? of('call', { ...message.kind.value, id: ids.push(ids.length + 1) })
            : message,
        );
        const { status, details, results } = await exchange(address, [[hello], numbered]);
        if (status === 'OK') {
          completed++;
          expect(results.map(({ id }) => id).sort((a, b) => a - b)).toEqual(ids);
        } else {
          expect(REFUSALS, details).toContain(status);
          expect(details).not.toBe('');
        }
        await expectServing();
      }),
      { seed: 11, numRuns: 300, endOnFailure: true },
    );
    expect(completed).toBeGreaterThan(30);
  });

  test('any bytes', async () => {
    const { address, hello, expectServing } = await serve();
    await fc.assert(
      fc.asyncProperty(fc.uint8Array({ minLength: 1, maxLength: 64 }), async (noise) => {
        expect((await exchange(address, [[hello], field(1, noise), noise])).status).not.toMatch(/DEADLINE|UNAVAILABLE/);
        await expectServing();
      }),
      { seed: 12, numRuns: 50, endOnFailure: true },
    );
  });
});
