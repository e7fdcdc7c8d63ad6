import type { Writable } from 'node:stream';
import { handleOf } from '../session/handle-state.js';
import { callbackFor } from './callback.js';
import { bytesOf } from './encode-bulk.js';
import { Mismatch } from './mismatch.js';
import type { Encoded, Outgoing } from './outgoing.js';

interface Ends {
  readonly read?: (most: number) => Promise<Uint8Array>;
  readonly write?: (bytes: Uint8Array) => Promise<void>;
}

/** Kept for each stream, so that a second call goes on reading where the first stopped. */
const known = new WeakMap<object, Ends>();

/** A Node stream, or any async iterable of bytes, for a .NET `Stream`. */
export function encodeStream(value: unknown, outgoing: Outgoing): Encoded {
  const ends = typeof value === 'object' && value !== null && !handleOf(value) ? endsOf(value) : {};
  if (!ends.read && !ends.write) return new Mismatch('a Node stream', value);
  const [read = 0, write = 0] = [ends.read, ends.write].map((end) => {
    if (!end) return 0;
    const callback = callbackFor(end);
    outgoing.attachments.push({ kind: 'callback', callback });
    return callback.id;
  });
  return { kind: { $case: 'stream', value: { read, write } } };
}

function endsOf(stream: object): Ends {
  const ends = known.get(stream) ?? {
    read: Symbol.asyncIterator in stream ? readerOf(stream as AsyncIterable<unknown>) : undefined,
    write: 'write' in stream && 'end' in stream ? writerOf(stream as Writable) : undefined,
  };
  known.set(stream, ends);
  return ends;
}

function readerOf(source: AsyncIterable<unknown>): Ends['read'] {
  let chunks: AsyncIterator<unknown> | undefined;
  let rest: Uint8Array = new Uint8Array();
  return async (most) => {
    chunks ??= source[Symbol.asyncIterator]();
    while (rest.length === 0) {
      const { done, value } = await chunks.next();
      if (done) break;
      rest = bytesOf(value) ?? Buffer.from(value as string);
    }
    const taken = rest.subarray(0, Number(most));
    rest = rest.subarray(taken.length);
    return taken;
  };
}

function writerOf(destination: Writable): Ends['write'] {
  return (bytes) =>
    new Promise((resolve, reject) => {
      destination.write(bytes, (error) => (error ? reject(error) : resolve()));
    });
}
