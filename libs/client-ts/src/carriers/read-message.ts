// Reads a host's messages. Most are results that hold one small value, and the generated decoder takes
// longer over such a result than the host does over the call. So those are read here.
import type { BinaryReader } from '@bufbuild/protobuf/wire';
import { HostMessage } from '../generated/outrigger/v1/host.js';
import { type Handle, TypeRef, Value } from '../generated/outrigger/v1/value.js';

/** Each is a field's number times 8, plus 0 for a number or 2 for a message. */
const tags = { result: 10, id: 8, value: 18, int32: 24, handle: 82, types: 18 } as const;

/** A varint of up to this many bytes fits in 32 bits. */
const SHORT_VARINT_BYTES = 4;

const none: never[] = [];

/** Reads the `HostMessage` of this length at the reader's position. */
export function readMessage(reader: BinaryReader, length: number): HostMessage {
  const start = reader.pos;
  const message = readPlainResult(reader, start + length);
  if (message) return message;
  reader.pos = start;
  return HostMessage.decode(reader, length);
}

/** Reads a result that has an id, perhaps a value, and nothing else. Gives undefined for any other message. */
function readPlainResult(reader: BinaryReader, end: number): HostMessage | undefined {
  if (!isLastField(reader, tags.result, end) || !hasTag(reader, tags.id, end)) return undefined;
  const id = reader.uint32();
  const hasValue = reader.pos < end;
  if (hasValue && !isLastField(reader, tags.value, end)) return undefined;
  const value = hasValue ? readValue(reader, end) : undefined;
  const result = { id, value, updates: none, failure: undefined, errorNumber: 0, lastError: 0 };
  return { kind: { $case: 'result', value: result } };
}

function readValue(reader: BinaryReader, end: number): Value {
  const start = reader.pos;
  if (hasTag(reader, tags.int32, end)) {
    const value = reader.sint32();
    if (reader.pos === end) return { kind: { $case: 'int32', value } };
  }
  reader.pos = start;
  const handle = isLastField(reader, tags.handle, end) ? readHandle(reader, end) : undefined;
  if (handle) return { kind: { $case: 'handle', value: handle } };
  reader.pos = start;
  return Value.decode(reader, end - start);
}

function readHandle(reader: BinaryReader, end: number): Handle | undefined {
  if (!hasTag(reader, tags.id, end)) return undefined;
  const start = reader.pos;
  const id = reader.uint32();
  if (reader.pos - start > SHORT_VARINT_BYTES) return undefined;
  const types: TypeRef[] = [];
  while (reader.pos < end) {
    if (!hasTag(reader, tags.types, end)) return undefined;
    types.push(TypeRef.decode(reader, reader.uint32()));
  }
  return { id, types };
}

/** Reads the next tag, if there is one before `end`, and tells whether it is this one. */
function hasTag(reader: BinaryReader, tag: number, end: number): boolean {
  return reader.pos < end && reader.uint32() === tag;
}

/** Whether the next field has this tag and runs up to `end`. If so, the reader is then at its content. */
function isLastField(reader: BinaryReader, tag: number, end: number): boolean {
  return hasTag(reader, tag, end) && reader.uint32() + reader.pos === end;
}
