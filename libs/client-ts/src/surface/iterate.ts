import { Operation } from '../generated/outrigger/v1/host.js';
import { encodeInteger } from '../values/encode-primitive.js';
import { handleOf } from '../values/handle-state.js';
import { callOperation, type Operands, startOperation } from './call-operation.js';
import { callerOn } from './caller.js';
import { dispose, disposeSync } from './dispose.js';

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
  const cursor = { ...caller, receiver: (await startOperation(caller, name, Operation.ITERATE)) as object };
  let items: unknown[] = [];
  try {
    for (const operands of batches(isStream)) {
      items = ((await startOperation(cursor, name, Operation.NEXT, operands)) as unknown[]).reverse();
      if (items.length === 0) return;
      while (items.length > 0) yield items.pop();
    }
  } finally {
    releaseUnseen(items);
    await dispose(cursor.receiver);
  }
}

/** The same for a synchronous client's `for…of`. */
export function* iterateSync(handle: object, isStream: boolean): Generator<unknown> {
  const name = 'for…of';
  const caller = callerOn(handle, name);
  const cursor = { ...caller, receiver: callOperation(caller, name, Operation.ITERATE) as object };
  let items: unknown[] = [];
  try {
    for (const operands of batches(isStream)) {
      items = (callOperation(cursor, name, Operation.NEXT, operands) as unknown[]).reverse();
      if (items.length === 0) return;
      while (items.length > 0) yield items.pop();
    }
  } finally {
    releaseUnseen(items);
    disposeSync(cursor.receiver);
  }
}

/** What to ask for each batch, without end. */
function* batches(isStream: boolean): Generator<Operands> {
  const largest = isStream ? LARGEST_STREAM_BATCH : LARGEST_BATCH;
  for (let count = 1; ; count = Math.min(count * 2, largest)) yield { argument: () => encodeInteger(count) };
}

/** Items that were fetched and never yielded are released at once. */
function releaseUnseen(items: readonly unknown[]): void {
  for (const item of items) {
    const state = handleOf(item);
    state?.session.handles.dropUserRef(state);
  }
}
