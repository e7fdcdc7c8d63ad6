import { Cell } from '../api/ref.js';
import { numerics } from '../contract/primitives.js';
import { safeName } from '../contract/safe-name.js';
import type { Handle } from '../generated/outrigger/v1/value.js';
import { type Bulk, type Entry, Format, type Value } from '../generated/outrigger/v1/value.js';
import type { Callback } from './callback.js';
import { decodeNarrow } from './text.js';
import { decodeTime } from './time.js';

/** Resolves what the values of one message refer to: handles, callbacks and blobs. */
export interface DecodeContext {
  readonly handles: { receive(handle: Handle): object };
  readonly callbacks: { find(id: number): Callback | undefined };
  /** The large values that arrived ahead of the message. */
  readonly blobs: readonly Uint8Array[];
  /** For a call's updates: gives the caller's own value that has a slot, from this many bytes on. */
  readonly echo?: (slot: number, offset: number) => unknown;
}

const numericOf = new Map([...numerics.values()].map((numeric) => [numeric.format, numeric]));

/**
 * The JavaScript form of a value. Each value must be decoded exactly once, since that counts its
 * handles.
 */
export function decode(value: Value | undefined, context: DecodeContext): unknown {
  const kind = value?.kind;
  switch (kind?.$case) {
    case 'int32':
    case 'real':
    case 'text':
    case 'boolean':
    case 'int64':
    case 'uint64':
      return kind.value;
    case 'null':
      return null;
    case 'bigInteger':
      return BigInt(kind.value);
    case 'bulk':
      return decodeBulk(kind.value, context);
    case 'handle':
      return context.handles.receive(kind.value);
    case 'list':
      return kind.value.items.map((item) => decode(item, context));
    case 'record':
      return decodeRecord(kind.value.entries, context);
    case 'map': {
      const { keys, values } = kind.value;
      return new Map(keys.map((key, index) => [decode(key, context), decode(values[index], context)]));
    }
    case 'cell': {
      const cell = new Cell(decode(kind.value.value, context));
      const { pointer } = kind.value;
      if (pointer) {
        Object.defineProperty(cell, '$pointer', { value: context.handles.receive(pointer) });
      }
      return cell;
    }
    case 'time':
      return decodeTime(kind.value);
    case 'callback':
      return context.callbacks.find(kind.value)?.target ?? null;
    case 'echo':
      return context.echo?.(kind.value.slot, kind.value.offset);
    default:
      return undefined;
  }
}

/**
 * Decodes a callback's arguments, or an event's item. Arguments that the host supplies itself
 * arrive unset, and are left out.
 */
export function decodeArguments(values: readonly Value[], context: DecodeContext): unknown[] {
  // `map` makes an array of the exact size. One that grew by `push` would have room for 17, and an
  // event stream holds thousands of these.
  const given = values.every(isSet) ? values : values.filter(isSet);
  return given.map((value) => decode(value, context));
}

function isSet(value: Value): boolean {
  return value.kind !== undefined;
}

function decodeRecord(entries: readonly Entry[], context: DecodeContext): object {
  // `fromEntries` defines its keys, so a field called `__proto__` is only a field.
  return Object.fromEntries(entries.map(({ name, value }) => [safeName(name), decode(value, context)]));
}

/** Decodes a block of bytes as a string or a typed array, as its format says. */
function decodeBulk({ format, content }: Bulk, { blobs }: DecodeContext): unknown {
  // Inline data is a view that would pin its whole message, and may be misaligned, so it is copied.
  const blob = content?.$case === 'blob' ? blobs[content.value] : undefined;
  const bytes = blob ?? new Uint8Array(inlineData(content));
  if (format === Format.UTF8) return decodeNarrow(bytes);
  if (format === Format.UTF16) return Buffer.from(bytes.buffer).toString('utf16le');
  const numeric = numericOf.get(format);
  return numeric ? new numeric.array(bytes.buffer as ArrayBuffer) : bytes;
}

function inlineData(content: Bulk['content']): ArrayLike<number> {
  return content?.$case === 'data' ? content.value : [];
}
