import { Readable } from 'node:stream';
import { decodeTime, encodeTime, OutriggerError, Primitive, TimeKind } from '#client';
import { pascalCase } from '../schema/names.js';
import type { Remote, Wire } from '../schema/schema.js';
import { type Codec, UnrepresentableError } from './codec.js';

function plain(type: string, zero: number | boolean): Codec {
  return {
    type,
    form: 'scalar',
    title: pascalCase(type),
    decode: (wire) => wire ?? zero,
    encode: (value) => value,
    holds: (value) => typeof value === typeof zero && (!type.includes('int') || Number.isInteger(value)),
  };
}

function digits(type: string, title = pascalCase(type)): Codec {
  return {
    type,
    form: 'scalar',
    title,
    decode(wire = '0') {
      if (/^-?\d+$/.test(String(wire))) return BigInt(String(wire));
      throw new OutriggerError('invalid_argument', `Expected an integer in decimal digits, and got "${wire}".`);
    },
    encode: (value) => String(value),
    holds: (value) => typeof value === 'bigint',
  };
}

export const bool = plain('bool', false);
export const int32 = plain('int32', 0);
export const uint32 = plain('uint32', 0);
export const double = plain('double', 0);
export const int64 = digits('int64');
const uint64 = digits('uint64');
export const bigInteger: Codec = { ...digits('string', 'BigInteger'), comment: 'An integer, in decimal digits.' };

export const text: Codec = {
  type: 'string',
  form: 'scalar',
  title: 'String',
  decode: (wire) => wire ?? '',
  encode(value) {
    if (typeof value !== 'string' || !/\p{Surrogate}/u.test(value)) return value ?? undefined;
    throw new UnrepresentableError('The library gave text that is not valid Unicode. Bind it as bytes, with a hint.');
  },
  holds: (value) => typeof value === 'string',
};

export const bytes: Codec = {
  type: 'bytes',
  form: 'scalar',
  title: 'Bytes',
  decode: (wire) => wire ?? Buffer.alloc(0),
  encode: (value) =>
    ArrayBuffer.isView(value) ? Buffer.from(value.buffer, value.byteOffset, value.byteLength) : undefined,
  holds: (value) => value instanceof Uint8Array || value instanceof Int8Array,
};

export const signedBytes: Codec = {
  ...bytes,
  decode: (wire) => (wire instanceof Uint8Array ? new Int8Array(wire) : new Int8Array()),
};

/** Both of protobuf's time types. */
interface Seconds {
  readonly seconds?: string;
  readonly nanos?: number;
}

const TICKS_PER_SECOND = 10_000_000n;

export const timestamp: Codec = {
  type: 'google.protobuf.Timestamp',
  form: 'message',
  title: 'Time',
  decode({ seconds = '0', nanos = 0 }: Seconds = {}) {
    const ticks = BigInt(seconds) * TICKS_PER_SECOND + BigInt(nanos) / 100n;
    return decodeTime({ ticks, kind: TimeKind.UTC, offsetMinutes: 0 });
  },
  encode(value) {
    const { ticks } = encodeTime(value as Date);
    // Before 1970 too, the nanoseconds count forwards.
    const fraction = ((ticks % TICKS_PER_SECOND) + TICKS_PER_SECOND) % TICKS_PER_SECOND;
    return { seconds: String((ticks - fraction) / TICKS_PER_SECOND), nanos: Number(fraction) * 100 };
  },
  holds: (value) => value instanceof Date,
};

const duration: Codec = {
  type: 'google.protobuf.Duration',
  form: 'message',
  title: 'Duration',
  decode: ({ seconds = '0', nanos = 0 }: Seconds = {}) => Number(seconds) * 1000 + nanos / 1e6,
  encode(value) {
    const seconds = Math.trunc(Number(value) / 1000);
    return { seconds, nanos: Math.min(Math.round((Number(value) - seconds * 1000) * 1e6), 999_999_999) };
  },
  holds: double.holds,
};

export function isHandle(value: unknown): value is Remote {
  return Object(value) === value && typeof (value as Remote).$dispose === 'function';
}

export const handle: Codec = {
  type: 'Handle',
  form: 'message',
  title: 'Handle',
  nullable: true,
  decode(wire, ids) {
    const { id, sentinel } = (wire ?? {}) as Wire;
    if (id) return ids.find(String(id));
    return sentinel ? BigInt(String(sentinel)) : null;
  },
  encode(value, ids) {
    if (value === null || value === undefined) return undefined;
    if (isHandle(value)) return { id: ids.grant(value) };
    throw new UnrepresentableError('The library gave a plain value where its declaration promises an object.');
  },
  holds: isHandle,
};

const stream: Codec = {
  ...bytes,
  comment: 'All that the stream holds.',
  decode: (wire) => Readable.from(wire ? [wire] : [], { objectMode: false }),
  holds: () => false,
};

/** What an omitted GUID means, as an omitted number means zero. */
const NIL_GUID = '00000000-0000-0000-0000-000000000000';

/** Every primitive but `void` and `object`. */
export const primitives: Partial<Record<Primitive, Codec>> = {
  [Primitive.BOOL]: bool,
  [Primitive.INT8]: { ...int32, title: 'Int8' },
  [Primitive.UINT8]: { ...uint32, title: 'Uint8' },
  [Primitive.INT16]: { ...int32, title: 'Int16' },
  [Primitive.UINT16]: { ...uint32, title: 'Uint16' },
  [Primitive.INT32]: int32,
  [Primitive.UINT32]: uint32,
  [Primitive.INT64]: int64,
  [Primitive.UINT64]: uint64,
  [Primitive.FLOAT32]: plain('float', 0),
  [Primitive.FLOAT64]: double,
  [Primitive.LONG_DOUBLE]: { ...double, title: 'LongDouble' },
  [Primitive.CHARACTER]: { ...text, title: 'Char', comment: 'One UTF-16 code unit.' },
  [Primitive.DECIMAL]: { ...text, title: 'Decimal', comment: 'A decimal number.', decode: (wire) => wire || '0' },
  [Primitive.GUID]: { ...text, title: 'Guid', comment: 'A GUID, with hyphens.', decode: (wire) => wire || NIL_GUID },
  [Primitive.DATE_TIME]: { ...timestamp, title: 'DateTime' },
  [Primitive.DATE_TIME_OFFSET]: { ...timestamp, title: 'DateTimeOffset' },
  [Primitive.TIME_SPAN]: duration,
  [Primitive.BIG_INTEGER]: bigInteger,
  [Primitive.TYPE]: { ...text, title: 'Type', comment: "A type's name." },
  [Primitive.STREAM]: stream,
};
