import { Primitive } from '../generated/outrigger/v1/contract.js';
import { Format } from '../generated/outrigger/v1/value.js';

/** A number that has a fixed size, and so a typed array. */
export interface Numeric {
  readonly format: Format;
  readonly bytes: number;
  /** The range of an integer; unset for floating point. */
  readonly range?: readonly [min: bigint, max: bigint];
  readonly array:
    | Int8ArrayConstructor
    | Uint8ArrayConstructor
    | Int16ArrayConstructor
    | Uint16ArrayConstructor
    | Int32ArrayConstructor
    | Uint32ArrayConstructor
    | BigInt64ArrayConstructor
    | BigUint64ArrayConstructor
    | Float32ArrayConstructor
    | Float64ArrayConstructor;
}

function integer(format: Format, array: Numeric['array'], signed: boolean): Numeric {
  const bytes = array.BYTES_PER_ELEMENT;
  const count = 1n << BigInt(bytes * 8);
  return {
    format,
    bytes,
    array,
    range: signed ? [-count / 2n, count / 2n - 1n] : [0n, count - 1n],
  };
}

/** The primitives that are numbers of a fixed size. */
export const numerics: ReadonlyMap<Primitive, Numeric> = new Map([
  [Primitive.INT8, integer(Format.INT8, Int8Array, true)],
  [Primitive.UINT8, integer(Format.UINT8, Uint8Array, false)],
  [Primitive.INT16, integer(Format.INT16, Int16Array, true)],
  [Primitive.UINT16, integer(Format.UINT16, Uint16Array, false)],
  [Primitive.INT32, integer(Format.INT32, Int32Array, true)],
  [Primitive.UINT32, integer(Format.UINT32, Uint32Array, false)],
  [Primitive.INT64, integer(Format.INT64, BigInt64Array, true)],
  [Primitive.UINT64, integer(Format.UINT64, BigUint64Array, false)],
  [Primitive.FLOAT32, { format: Format.FLOAT32, bytes: 4, array: Float32Array }],
  [Primitive.FLOAT64, { format: Format.FLOAT64, bytes: 8, array: Float64Array }],
]);
