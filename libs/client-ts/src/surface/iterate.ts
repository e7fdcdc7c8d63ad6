import { Operation } from '../generated/outrigger/v1/host.js';
import { encodeInteger } from '../values/encode-primitive.js';
import { handleOf } from '../values/handle-state.js';
import { callerOn } from './call.js';
import { callOperation } from './call-operation.js';
import { dispose } from './dispose.js';

/**
 * Batches double from one item, so that a loop that stops early has caused at most twice the work
 * that it needed.
 */
const LARGEST_BATCH = 1024;

/** A stream's items are large, so few are read ahead. */
const LARGEST_STREAM_BATCH = 8;

/**
 * The items of a .NET enumeration, or the chunks of a stream. Leaving the loop ends the
 * enumeration.
 */
export async function* iterate(handle: object, isStream: boolean): AsyncGenerator<unknown> {
  const name = 'for await';
  const caller = callerOn(handle, name);
  const cursor = (await callOperation(caller, name, Operation.ITERATE)) as object;
  const largest = isStream ? LARGEST_STREAM_BATCH : LARGEST_BATCH;
  let items: unknown[] = [];
  try {
    for (let count = 1; ; count = Math.min(count * 2, largest)) {
      const argument = () => encodeInteger(count);
      const batch = (await callOperation({ ...caller, receiver: cursor }, name, Operation.NEXT, {
        argument,
      })) as unknown[];
      if (batch.length === 0) return;
      items = batch.reverse();
      while (items.length > 0) yield items.pop();
    }
  } finally {
    // Items that were fetched and never yielded are released at once.
    for (const unseen of items) {
      const state = handleOf(unseen);
      state?.session.handles.dropUserRef(state);
    }
    await dispose(cursor);
  }
}
