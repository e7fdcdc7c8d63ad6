import fc from 'fast-check';
import { expect, test } from 'vitest';
import { AttachResponse } from '../../generated/outrigger/v1/host.js';
import { FrameKind } from '../../generated/outrigger/v1/shared_memory.js';
import { FrameReader } from './frame-reader.js';
import { FrameWriter } from './frame-writer.js';
import { RingReader, RingWriter } from './ring.js';

/** Both ends of one ring, whose counts start at `start`. */
function openRing(size: number, start = 0) {
  const bytes = new Uint8Array(size);
  const words = Int32Array.of(start, start);
  const counts = { count: start, peerCount: start };
  const outgoing = Object.assign(new RingWriter(bytes, words, 0, 1), counts);
  const incoming = Object.assign(new RingReader(bytes, words, 1, 0), counts);
  const allocate = (length) => new Uint8Array(length);
  const writer = new FrameWriter(outgoing, () => {});
  return { bytes, words, incoming, writer, reader: new FrameReader(incoming, () => {}, allocate) };
}

const warning = (message: string) => ({ kind: { $case: 'warning', value: { message } } });
const blob = (data: Uint8Array) => ({ kind: { $case: 'chunk', value: { total: BigInt(data.length), data } } });

test('frames of any size come out whole and in order, across the wrap of the ring and of its counts', () => {
  const text = fc.oneof(fc.string(), fc.constant('long'.repeat(20_000)));
  const frame = fc.oneof(
    fc.array(text, { minLength: 1, maxLength: 4 }),
    fc.uint8Array({ minLength: 1, maxLength: 3000, size: 'max' }),
  );
  const starts = fc.constantFrom(0, -100, 2 ** 31 - 100);
  const holds = (frames, size, start) => {
    const { incoming, writer, reader } = openRing(size, start);
    for (const content of frames) {
      if (!Array.isArray(content)) writer.add(FrameKind.BLOB, content);
      else writer.add(FrameKind.BATCH, AttachResponse.encode({ messages: content.map(warning) }).finish());
    }
    const received = [];
    while (writer.pump()) {
      incoming.look();
      for (let message = reader.next(); message; message = reader.next()) received.push(message);
    }
    expect(writer.isEmpty).toBe(true);
    expect(received).toEqual(
      frames.flatMap((content) => (Array.isArray(content) ? content.map(warning) : [blob(content)])),
    );
  };
  fc.assert(fc.property(fc.array(frame), fc.constantFrom(16, 64, 4096, 2 ** 19), starts, holds), {
    seed: 16,
    numRuns: 100,
  });
});

test('a count beyond the ring, and a frame of no known kind, are errors', () => {
  const { bytes, words, incoming, reader } = openRing(64);
  words[0] = 65;
  incoming.look();
  expect(() => reader.next()).toThrow('out of range');
  bytes.set([1, 0, 0, 0, 0, 0, 0, 9]);
  words[0] = 9;
  incoming.look();
  expect(() => reader.next()).toThrow('no known kind');
});
