import type { Writable } from 'node:stream';
import { callbackFor } from './callback.js';
import { bytesOf } from './encode-bulk.js';
import type { EncodeContext, Encoded } from './encode-context.js';
import { handleOf } from './handle-state.js';
import { Mismatch } from './mismatch.js';

/** The callbacks through which the host reads from or writes to a Node stream. */
interface StreamFunctions {
  readonly read?: (most: number) => Promise<Uint8Array>;
  readonly write?: (bytes: Uint8Array) => Promise<void>;
}

/** Kept for each stream, so that a second call goes on reading where the first stopped. */
const functionsByStream = new WeakMap<object, StreamFunctions>();

/** Encodes a Node stream, or any async iterable of bytes, for a .NET `Stream`. */
export function encodeStream(value: unknown, context: EncodeContext): Encoded {
  const functions = typeof value === 'object' && value !== null && !handleOf(value) ? functionsOf(value) : {};
  if (!functions.read && !functions.write) return new Mismatch('a Node stream', value);
  const [read = 0, write = 0] = [functions.read, functions.write].map((end) => {
    if (!end) return 0;
    const callback = callbackFor(end);
    context.attachments.push({ kind: 'callback', callback });
    return callback.id;
  });
  return { kind: { $case: 'stream', value: { read, write } } };
}

function functionsOf(stream: object): StreamFunctions {
  const functions = functionsByStream.get(stream) ?? {
    read: Symbol.asyncIterator in stream ? readerOf(stream as AsyncIterable<unknown>) : undefined,
    write: 'write' in stream && 'end' in stream ? writerOf(stream as Writable) : undefined,
  };
  functionsByStream.set(stream, functions);
  return functions;
}

/** A function that reads at most `most` bytes. An empty result means the end of the stream. */
function readerOf(source: AsyncIterable<unknown>): StreamFunctions['read'] {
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

function writerOf(destination: Writable): StreamFunctions['write'] {
  return (bytes) =>
    new Promise((resolve, reject) => {
      destination.write(bytes, (error) => (error ? reject(error) : resolve()));
    });
}
