import { types } from 'node:util';
import { numerics } from '../contract/primitives.js';
import { Primitive } from '../generated/outrigger/v1/contract.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import type { EncodeContext, Encoded } from './encode-context.js';
import { encodeStream } from './encode-stream.js';
import { encodeString } from './encode-text.js';
import { Mismatch } from './mismatch.js';
import { encodeTime } from './time.js';
import { resolveType } from './type-argument.js';

const DECIMAL = /^[+-]?(\d+)(?:\.(\d*?)0*)?$/;
const GUID = /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i;
/** The longest .NET `TimeSpan`, which counts ticks of 100 ns in 64 bits. */
const TIME_SPAN_MS = 2 ** 63 / 10_000;

/**
 * The range of each integer type, as numbers. The 64-bit limits are rounded, which is harmless
 * since no safe integer comes near them.
 */
const ranges: (readonly [number, number] | undefined)[] = [];
for (const [primitive, { range }] of numerics) {
  ranges[primitive] = range && [Number(range[0]), Number(range[1])];
}

/** Encodes a value as a number, a boolean or one of .NET's built-in types. */
export function encodePrimitive(primitive: Primitive, value: unknown, context: EncodeContext): Encoded {
  const range = ranges[primitive];
  if (range) {
    if (typeof value !== 'number') return encodeBigint(primitive, value);
    return Number.isSafeInteger(value) && value >= range[0] && value <= range[1]
      ? encodeInteger(value)
      : notInteger(primitive, value);
  }
  switch (primitive) {
    case Primitive.FLOAT64:
    case Primitive.LONG_DOUBLE:
      return typeof value === 'number' ? real(value) : new Mismatch('a number', value);
    case Primitive.FLOAT32:
      return typeof value === 'number' && Number.isFinite(Math.fround(value)) === Number.isFinite(value)
        ? real(value)
        : new Mismatch('a number from -3.4028235e38 to 3.4028235e38', value);
    case Primitive.BOOL:
      return typeof value === 'boolean' ? { kind: { $case: 'boolean', value } } : new Mismatch('a boolean', value);
    case Primitive.CHARACTER:
      return typeof value === 'string' && value.length === 1
        ? encodeString(value, 0, context)
        : new Mismatch('a string of one UTF-16 code unit', value);
    case Primitive.DECIMAL:
      return encodeDecimal(value);
    case Primitive.GUID:
      return encodeGuid(value);
    case Primitive.DATE_TIME:
    case Primitive.DATE_TIME_OFFSET:
      return types.isDate(value) && !Number.isNaN(value.getTime())
        ? { kind: { $case: 'time', value: encodeTime(value) } }
        : new Mismatch('a valid Date', value);
    case Primitive.TIME_SPAN:
      return typeof value === 'number' && Math.abs(value) <= TIME_SPAN_MS
        ? real(value)
        : new Mismatch(`a number of milliseconds within ±${TIME_SPAN_MS}`, value);
    case Primitive.BIG_INTEGER:
      return typeof value === 'bigint' || Number.isSafeInteger(value)
        ? { kind: { $case: 'bigInteger', value: String(value) } }
        : new Mismatch('a bigint or a safe integer', value);
    case Primitive.TYPE: {
      const type = resolveType(context.catalog, value);
      return type instanceof Mismatch ? type : { kind: { $case: 'type', value: type } };
    }
    case Primitive.STREAM:
      return encodeStream(value, context);
    default:
      return new Mismatch('nothing', value);
  }
}

/** Encodes a safe integer as the smallest kind of value that holds it. */
export function encodeInteger(value: number): Value {
  return (value | 0) === value
    ? { kind: { $case: 'int32', value } }
    : { kind: { $case: 'int64', value: BigInt(value) } };
}

function real(value: number): Value {
  return { kind: { $case: 'real', value } };
}

/** Only a 64-bit integer takes a bigint, which is what tells `f(long)` from `f(int)`. */
function encodeBigint(primitive: Primitive, value: unknown): Encoded {
  if (typeof value === 'bigint') {
    if (primitive === Primitive.INT64 && BigInt.asIntN(64, value) === value) {
      return { kind: { $case: 'int64', value } };
    }
    if (primitive === Primitive.UINT64 && BigInt.asUintN(64, value) === value) {
      return { kind: { $case: 'uint64', value } };
    }
  }
  return notInteger(primitive, value);
}

function notInteger(primitive: Primitive, value: unknown): Mismatch {
  return new Mismatch(() => {
    const { bytes, range = [] } = numerics.get(primitive) ?? {};
    const kind = bytes === 8 ? 'a bigint or a safe integer' : 'an integer number';
    const advice = typeof value === 'bigint' && bytes !== 8 ? ' (Number() converts a bigint)' : '';
    return `${kind} from ${range[0]} to ${range[1]}${advice}`;
  }, value);
}

/** Windows writes a GUID in braces, so that form is taken too. */
function encodeGuid(value: unknown): Encoded {
  const bare = typeof value === 'string' ? value.replace(/^\{(.*)\}$/, '$1') : '';
  return GUID.test(bare)
    ? { kind: { $case: 'text', value: bare } }
    : new Mismatch('a GUID such as 00000000-0000-0000-0000-000000000000', value);
}

/**
 * A decimal is a 96-bit integer with up to 28 digits after the point. .NET would round what has
 * more.
 */
function encodeDecimal(value: unknown): Encoded {
  const text = decimalText(value);
  const [, whole, fraction = ''] = (typeof text === 'string' && DECIMAL.exec(text)) || [];
  return whole !== undefined && fraction.length <= 28 && BigInt(whole + fraction) < 2n ** 96n
    ? { kind: { $case: 'text', value: text as string } }
    : new Mismatch('a decimal, as a string of at most 29 digits within ±79228162514264337593543950335', value);
}

/**
 * Writes a number or a bigint out in full, with no exponent. Any other value is returned as it is.
 */
function decimalText(value: unknown): unknown {
  if (typeof value !== 'number' && typeof value !== 'bigint') return value;
  const maximumSignificantDigits = typeof value === 'number' ? 17 : undefined;
  return value.toLocaleString('en-US', { useGrouping: false, maximumSignificantDigits });
}
