import type { Type } from '../clang/cursor.js';
import { TypeKind } from '../clang/kinds.js';

const FLOATING = [TypeKind.Float, TypeKind.Double, TypeKind.LongDouble, TypeKind.Complex];

/**
 * Says why a small struct cannot safely be passed by value, if some eight-byte part of it holds no
 * integer but an unnamed bit-field, or an array of no integers. GCC passes such a part in an integer
 * register and Clang does not, and a header cannot say which of them built the library.
 */
export function disputedRegister(struct: Type): string | undefined {
  const integers = new Set<number>();
  const disputed = new Map<number, string>();
  const visit = (type: Type, bit: number): void => {
    const { kind } = type.canonical;
    if (kind === TypeKind.ConstantArray) {
      // At the start of a part, GCC ignores it too.
      const isEmpty = type.count === 0 && bit % 64 !== 0 && !FLOATING.includes(type.element.canonical.kind);
      if (isEmpty) disputed.set(bit >> 6, 'array of length zero');
      const bits = 8 * (type.element.size ?? 0);
      for (let index = 0; bits > 0 && index < (type.count ?? 0); index++) visit(type.element, bit + index * bits);
    } else if (kind === TypeKind.Record) {
      for (const { name, type: fieldType, bitWidth, bitOffset } of type.fields) {
        if (name || bitWidth === undefined) visit(fieldType, bit + bitOffset);
        else if (bitWidth > 0) disputed.set((bit + bitOffset) >> 6, 'unnamed bit-field');
      }
    } else if (!FLOATING.includes(kind)) {
      integers.add(bit >> 6);
    }
  };
  visit(struct, 0);
  const [, what] = [...disputed].find(([part]) => !integers.has(part)) ?? [];
  return what && `compilers differ on the register for its ${what}`;
}
