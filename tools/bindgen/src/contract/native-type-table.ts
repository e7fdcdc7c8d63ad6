import { numerics, Primitive, Type } from '#client';
import type { Target } from '../target/target.js';
import { TypeTable } from './type-table.js';

const GUID_SIZE = 16;

/** The types of a C or C++ library, whose sizes depend on the system that it is for. */
export class NativeTypeTable extends TypeTable {
  readonly #sizeTypes = new Map<Primitive, number>();

  constructor(readonly target: Target) {
    super();
  }

  /** The size in bytes of a primitive. */
  sizeOf(primitive: Primitive): number {
    if (primitive === Primitive.LONG_DOUBLE) return this.target.longDoubleSize;
    if (primitive === Primitive.GUID) return GUID_SIZE;
    return numerics.get(primitive)?.bytes ?? 1;
  }

  /**
   * The type of a `size_t` or its like. On a 32-bit target it gets an index apart from that of an
   * `int`, so that the same lengths are inferred for a library's 32-bit and 64-bit builds.
   */
  sizeType(primitive: Primitive): number {
    if (this.sizeOf(primitive) === 8) return this.primitive(primitive);
    const kind = { $case: 'primitive', value: primitive } as const;
    const index = this.#sizeTypes.get(primitive) ?? this.types.push(Type.fromPartial({ kind })) - 1;
    this.#sizeTypes.set(primitive, index);
    return index;
  }

  /** Whether a type is a `size_t` or its like, or any integer of 64 bits. */
  isWideInteger(type: number): boolean {
    const kind = this.at(type);
    if (kind.$case !== 'primitive') return false;
    return (
      kind.value === Primitive.INT64 || kind.value === Primitive.UINT64 || this.#sizeTypes.get(kind.value) === type
    );
  }
}
