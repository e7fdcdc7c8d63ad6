import { randomBytes } from 'node:crypto';
import { PassThrough, Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { gunzipSync, gzipSync } from 'node:zlib';
import { events } from 'outrigger';
import { expect, test } from 'vitest';
import { until } from '../harness/index.js';
import { collect, useSample } from './sample.js';

const { client, Sample } = useSample();

test("a task of any kind is the call's promise", async () => {
  const { Tasks } = Sample;
  expect(await Promise.all([Tasks.Nothing(), Tasks.NothingAtOnce(), Tasks.AtOnce('a')])).toEqual([
    undefined,
    undefined,
    'a',
  ]);
  expect(await Tasks.Later(3).Area()).toBe(9);
});

test('a task that waits leaves the library thread free', async () => {
  const waiting = Sample.Tasks.AwaitGate();
  await Sample.Tasks.OpenGate(7);
  expect(await waiting).toBe(7);
});

test('a signal cancels the token, and the host lives on', async () => {
  const [controller, pid] = [new AbortController(), client.$pid];
  const waiting = client.$with({ signal: controller.signal }).Sample.Tasks.Wait();
  await until(() => Sample.Tasks.IsWaiting);
  controller.abort();
  await expect(waiting).rejects.toMatchObject({ code: 'aborted' });
  await until(() => Sample.Tasks.WasCancelled);
  expect(client.$pid).toBe(pid);
});

test('progress goes to a function before the result, or to an event stream', async () => {
  const seen = [];
  await Sample.Tasks.Work(3, (step) => void seen.push(step));
  expect(seen).toEqual([1, 2, 3]);
  const steps = events();
  await Sample.Tasks.Work(2, steps);
  await steps.close();
  expect(await collect(steps)).toEqual([[1], [2]]);
});

test('an enumeration is fetched ahead in batches, and stops when the loop does', async () => {
  const { Sequences } = Sample;
  let furthestAhead = 0;
  for await (const n of Sequences.Endless()) {
    furthestAhead = Math.max(furthestAhead, (await Sequences.Produced) - n);
    if (n === 100) break;
  }
  expect(furthestAhead).toBeGreaterThan(1);
  expect(await Sequences.Produced).toBeLessThanOrEqual(200);
  expect(await Sequences.Closed).toBe(true);
});

test('an enumeration that fails gives its items first', async () => {
  const seen = [];
  const loop = async () => {
    for await (const n of Sample.Sequences.FailAfter(5)) seen.push(n);
  };
  await expect(loop()).rejects.toMatchObject({ code: 'library', type: 'System.IO.EndOfStreamException' });
  expect(seen).toEqual([0, 1, 2, 3, 4]);
});

test('objects that the loop never saw are let go', async () => {
  for await (const shape of Sample.Sequences.Squares(100)) if ((await shape.Side) === 9) break;
  expect((await client.$stats()).handles).toBeLessThanOrEqual(10);
});

test('an asynchronous enumeration gives all its items', async () => {
  expect(await collect(Sample.Sequences.Trickle(50, false))).toEqual([...Array(50).keys()]);
});

test('an asynchronous enumeration gives what it has, and is cancelled when the loop stops', async () => {
  for await (const n of Sample.Sequences.Trickle(4, true)) if (n === 3) break;
  await until(() => Sample.Sequences.Closed);
});

test('spans and memories travel as typed arrays, and writable ones are written back', async () => {
  const { Bytes } = Sample;
  const bytes = new Uint8Array(4);
  await Bytes.Fill(bytes.subarray(0, 1), 1);
  await Bytes.FillLater(bytes.subarray(2), 5);
  expect([...bytes]).toEqual([1, 0, 5, 5]);
  expect(await Bytes.Sum(bytes)).toBe(11);
  expect(Buffer.from(await Bytes.Magic()).toString()).toBe('PNG');
  expect(await Bytes.Tail('abc')).toBe('bc');
  expect(await Bytes.Skip([1, 2.5])).toEqual(Float32Array.of(2.5));
});

test('a Stream parameter takes bytes, and a returned Stream can be piped', async () => {
  const data = randomBytes(700_000);
  await using inflating = await Sample.Bytes.Inflating(gzipSync(data));
  expect((await buffer(inflating.pipe(new PassThrough()))).equals(data)).toBe(true);
});

test.each([
  ['Deflate', gunzipSync],
  ['CopyLater', (bytes) => bytes],
])('%s reads one Node stream and writes another', async (name, undo) => {
  const [data, target] = [randomBytes(300_000), new PassThrough()];
  const written = buffer(target);
  await Sample.Bytes[name](Readable.from([data.subarray(0, 5), data.subarray(5)]), target);
  target.end();
  expect(undo(await written).equals(data)).toBe(true);
});

test('a second call goes on reading a Node stream where the first stopped', async () => {
  const source = Readable.from([Buffer.of(1, 2)]);
  const read = async () => {
    // Counting makes the host collect what the last call left.
    await client.$stats();
    return Sample.Bytes.ReadByte(source);
  };
  expect([await read(), await read(), await read()]).toEqual([1, 2, -1]);
});

test("a Node stream's error rejects the call that reads it", async () => {
  const error = new Error('The disk is gone.');
  const source = new Readable({ read: () => source.destroy(error) });
  await expect(Sample.Bytes.ReadByte(source)).rejects.toBe(error);
});

test('of several element types, a loop takes that of the public GetEnumerator, as foreach does', async () => {
  expect(await collect(Sample.Words.new())).toEqual(['one']);
  expect(await collect(Sample.NumberedWords.new())).toEqual([[1, 'one']]);
});
