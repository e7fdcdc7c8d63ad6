// Protects the host from pointers in unions. It reads every field of a union, so it must not follow
// a pointer there: the bytes may belong to another field.

import { type ClassType, type Field, Storage } from '#client';
import type { NativeTypeTable } from '../contract/native-type-table.js';
import { unitType } from '../contract/type-queries.js';

/** The fields that share some of their bits with another. */
export function overlappingFields(types: NativeTypeTable, { fields }: ClassType): Field[] {
  const spans = fields.map((field) => {
    const start = Number(field.bitOffset);
    return { field, start, end: start + (field.bitWidth || sizeOf(types, field.type) * 8) };
  });
  return spans
    .filter((a) => spans.some((b) => a !== b && a.start < b.end && b.start < a.end))
    .map(({ field }) => field);
}

/**
 * Converts a type into one with the same layout, in which every pointer is a handle that the host
 * never follows.
 */
export class HandleOnlyTypes {
  readonly #copies = new Map<number, number>();

  constructor(private readonly types: NativeTypeTable) {}

  of(type: number): number {
    const { types } = this;
    const kind = types.at(type);
    const handle = (target: number) => types.add({ $case: 'pointer', value: { target, constant: true } });
    switch (kind.$case) {
      case 'text':
        return kind.value.storage === Storage.POINTER ? handle(unitType(types, kind.value.unitSize)) : type;
      case 'optional':
        return handle(kind.value.value);
      case 'sequence':
        if (kind.value.storage === Storage.POINTER) return handle(kind.value.element);
        return types.add({ $case: 'sequence', value: { ...kind.value, element: this.of(kind.value.element) } });
      case 'classType':
        return this.#copies.get(type) ?? this.#copyOf(type, kind.value);
      default:
        return type;
    }
  }

  /**
   * Copies a struct with its fields converted. A struct that has no pointers to follow is returned
   * as it is.
   */
  #copyOf(type: number, described: ClassType): number {
    const fields = described.fields.map((field) => ({ ...field, type: this.of(field.type), isLength: false }));
    const isSame = fields.every((field, index) => field.type === described.fields[index]?.type);
    const { symbol, layout, plain } = described;
    const twin = isSame ? type : this.types.add({ $case: 'classType', value: { symbol, layout, plain, fields } });
    this.#copies.set(type, twin);
    return twin;
  }
}

/** The size in bytes that a type takes as a field. */
function sizeOf(types: NativeTypeTable, type: number): number {
  const kind = types.at(type);
  switch (kind.$case) {
    case 'primitive':
      return types.sizeOf(kind.value);
    case 'enumeration':
      return sizeOf(types, kind.value.underlying);
    case 'classType':
      return kind.value.layout?.size ?? 0;
    case 'text':
    case 'sequence': {
      const { storage, length } = kind.value;
      if (storage !== Storage.INLINE) return types.target.pointerSize;
      const count = length?.source?.$case === 'constant' ? length.source.value : 0;
      return count * (kind.$case === 'text' ? kind.value.unitSize : sizeOf(types, kind.value.element));
    }
    default:
      return types.target.pointerSize;
  }
}
