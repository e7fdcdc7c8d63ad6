import type { Type } from '../clang/cursor.js';
import { TypeKind } from '../clang/kinds.js';

const FLOATING = [TypeKind.Float, TypeKind.Double, TypeKind.LongDouble, TypeKind.Complex];

/**
 * Whether some eight-byte part of a small struct holds an unnamed bit-field and no integer. GCC
 * passes such a part in an integer register and Clang does not. A header cannot say which of them
 * built the library, so the struct cannot safely be passed by value.
 */
export function hasLoneUnnamedBitField(struct: Type): boolean {
  const integers = new Set<number>();
  const unnamed = new Set<number>();
  const visit = (type: Type, bit: number): void => {
    const { kind } = type.canonical;
    if (kind === TypeKind.ConstantArray) {
      const bits = 8 * (type.element.size ?? 0);
      for (let index = 0; bits > 0 && index < (type.count ?? 0); index++) visit(type.element, bit + index * bits);
    } else if (kind === TypeKind.Record) {
      for (const { name, type: fieldType, bitWidth, bitOffset } of type.fields) {
        if (name || bitWidth === undefined) visit(fieldType, bit + bitOffset);
        else if (bitWidth > 0) unnamed.add((bit + bitOffset) >> 6);
      }
    } else if (!FLOATING.includes(kind)) {
      integers.add(bit >> 6);
    }
  };
  visit(struct, 0);
  return [...unnamed].some((part) => !integers.has(part));
}
