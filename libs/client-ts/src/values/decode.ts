import { Cell } from '../api/ref.js';
import { numerics } from '../contract/primitives.js';
import { safeName } from '../contract/safe-name.js';
import { type Bulk, type Entry, Format, type Value } from '../generated/outrigger/v1/value.js';
import type { Session } from '../session/session.js';
import { decodeNarrow } from './text.js';
import { decodeTime } from './time.js';

/** What a message's values refer to. */
export interface Incoming {
  readonly session: Session;
  readonly blobs: readonly Uint8Array[];
}

const numericOf = new Map([...numerics.values()].map((numeric) => [numeric.format, numeric]));

/** The JavaScript form of a value. Each value must be decoded exactly once, since that counts its handles. */
export function decode(value: Value | undefined, incoming: Incoming): unknown {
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
      return decodeBulk(kind.value, incoming);
    case 'handle':
      return incoming.session.handles.receive(kind.value);
    case 'list':
      return kind.value.items.map((item) => decode(item, incoming));
    case 'record':
      return decodeRecord(kind.value.entries, incoming);
    case 'map': {
      const { keys, values } = kind.value;
      return new Map(keys.map((key, index) => [decode(key, incoming), decode(values[index], incoming)]));
    }
    case 'cell': {
      const cell = new Cell(decode(kind.value.value, incoming));
      const { pointer } = kind.value;
      if (pointer) Object.defineProperty(cell, '$pointer', { value: incoming.session.handles.receive(pointer) });
      return cell;
    }
    case 'time':
      return decodeTime(kind.value);
    case 'callback':
      return incoming.session.callbacks.find(kind.value)?.target ?? null;
    default:
      return undefined;
  }
}

/** A callback's arguments, or an event's item: those that the host supplies are unset, and are left out. */
export function decodeArguments(values: readonly Value[], incoming: Incoming): unknown[] {
  // An array that grew by `push` would have room for 17, and an event stream holds thousands of these.
  const given = values.every(isSet) ? values : values.filter(isSet);
  return given.map((value) => decode(value, incoming));
}

function isSet(value: Value): boolean {
  return value.kind !== undefined;
}

function decodeRecord(entries: readonly Entry[], incoming: Incoming): object {
  // `fromEntries` defines its keys, so a field called `__proto__` is only a field.
  return Object.fromEntries(entries.map(({ name, value }) => [safeName(name), decode(value, incoming)]));
}

function decodeBulk({ format, content }: Bulk, { blobs }: Incoming): unknown {
  // Inline data is a view that would pin its whole message, and may be misaligned, so it is copied.
  const bytes = (content?.$case === 'blob' ? blobs[content.value] : undefined) ?? new Uint8Array(inlineData(content));
  if (format === Format.UTF8) return decodeNarrow(bytes);
  if (format === Format.UTF16) return Buffer.from(bytes.buffer).toString('utf16le');
  const numeric = numericOf.get(format);
  return numeric ? new numeric.array(bytes.buffer as ArrayBuffer) : bytes;
}

function inlineData(content: Bulk['content']): ArrayLike<number> {
  return content?.$case === 'data' ? content.value : [];
}
