// Serializes a client's messages. The generated encoder takes each 64-bit id through three bigints, which
// costs more than the rest of a small call. So the messages that are full of ids are written here.
import type { BinaryWriter } from '@bufbuild/protobuf/wire';
import { type Call, ClientMessage, Link } from '../generated/outrigger/v1/host.js';
import { Value } from '../generated/outrigger/v1/value.js';

/** Each is a field's number times 8, plus 0 for a number or 2 for a message. */
const tags = {
  messages: 10,
  call: 10,
  release: 26,
  id: 8,
  count: 16,
  operation: 16,
  member: 24,
  target: 32,
  arguments: 42,
  within: 48,
  links: 90,
  int32: 24,
  handle: 82,
} as const;

/** Any safe integer fits in a varint of this many bytes. */
const longVarint = new Uint8Array(8);

/** Appends a message to a serialized `AttachRequest`. */
export function writeMessage(writer: BinaryWriter, kind: ClientMessage['kind']): void {
  writer.uint32(tags.messages).fork();
  if (kind?.$case === 'call' && isSimple(kind.value)) {
    writeCall(writer.uint32(tags.call).fork(), kind.value).join();
  } else if (kind?.$case === 'release') {
    writeId(writer.uint32(tags.release).fork().uint32(tags.id), kind.value.id);
    writer.uint32(tags.count).uint32(kind.value.count).join();
  } else {
    ClientMessage.encode({ kind }, writer);
  }
  writer.join();
}

function isSimple({ callbacks, classArguments, memberArguments, memory }: Call): boolean {
  return callbacks.length + classArguments.length + memberArguments.length === 0 && memory === undefined;
}

function writeCall(writer: BinaryWriter, call: Call): BinaryWriter {
  writer.uint32(tags.id).uint32(call.id).uint32(tags.member).uint32(call.member);
  if (call.operation !== 0) writer.uint32(tags.operation).uint32(call.operation);
  if (call.target !== 0) writeId(writer.uint32(tags.target), call.target);
  if (call.within !== 0) writer.uint32(tags.within).uint32(call.within);
  for (const value of call.arguments) writeValue(writer.uint32(tags.arguments).fork(), value).join();
  for (const link of call.links) Link.encode(link, writer.uint32(tags.links).fork()).join();
  return writer;
}

function writeValue(writer: BinaryWriter, value: Value): BinaryWriter {
  const { kind } = value;
  if (kind?.$case === 'int32') return writer.uint32(tags.int32).sint32(kind.value);
  if (kind?.$case !== 'handle') return Value.encode(value, writer);
  return writeId(writer.uint32(tags.handle).fork().uint32(tags.id), kind.value.id).join();
}

function writeId(writer: BinaryWriter, id: number): BinaryWriter {
  if (id <= 0xffff_ffff) return writer.uint32(id);
  let rest = id;
  for (let index = 0; index < longVarint.length; index++) {
    // `&` keeps the low bits of a number of any size.
    longVarint[index] = (rest & 0x7f) | (index < longVarint.length - 1 ? 0x80 : 0);
    rest = Math.floor(rest / 0x80);
  }
  return writer.raw(longVarint);
}
