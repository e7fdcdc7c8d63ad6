import { type Layout, X86Class } from '#client';
import type { Type } from '../clang/cursor.js';
import { CursorKind, TypeKind } from '../clang/kinds.js';
import type { Target } from '../target/target.js';

const FLOATING = [TypeKind.Float, TypeKind.Double, TypeKind.LongDouble];
const REGISTER_SIZES = [1, 2, 4, 8];
const STACK_ALIGNMENT = 4;

/**
 * How a struct is passed and returned on 32-bit x86. That depends on how it was declared, which the
 * contract's flat list of fields does not show. For other processors there is nothing to say.
 */
export function x86Passing(struct: Type, target: Target): Partial<Pick<Layout, 'x86Class' | 'byReference'>> {
  if (target.architecture !== 'ia32') return {};
  if (target.abi === 'gnu' && isOneFloat(struct)) return { x86Class: X86Class.FLOATING };
  return {
    x86Class: fitsRegisters(struct) ? X86Class.INTEGER : X86Class.UNSPECIFIED,
    // The stack cannot give the alignment that such a struct asks for.
    byReference: target.abi === 'microsoft' && asksForAlignment(struct),
  };
}

/** Whether a type has a register's size, and so has each array and struct inside it. */
function fitsRegisters({ canonical: type }: Type): boolean {
  if (!REGISTER_SIZES.includes(type.size ?? 0)) return false;
  if (type.kind === TypeKind.ConstantArray) return fitsRegisters(type.element);
  if (type.kind !== TypeKind.Record) return true;
  return type.fields.every((field) => field.type.size === 0 || fitsRegisters(field.type));
}

/** Whether a type is nothing but one floating-point number. GCC does not see through a union. */
function isOneFloat({ canonical: type }: Type): boolean {
  if (type.kind === TypeKind.ConstantArray) return type.count === 1 && isOneFloat(type.element);
  if (type.kind !== TypeKind.Record) return FLOATING.includes(type.kind);
  if (type.declaration?.kind === CursorKind.Union) return false;
  return type.fields.some((field) => field.type.size === type.size && isOneFloat(field.type));
}

/** Whether an attribute aligns a struct, or anything inside it, beyond the stack's alignment. */
function asksForAlignment({ canonical: type }: Type): boolean {
  if ((type.alignment ?? 0) <= STACK_ALIGNMENT) return false;
  if (type.kind === TypeKind.ConstantArray) return asksForAlignment(type.element);
  if (type.kind !== TypeKind.Record) return false;
  const declarations = [type.declaration?.definition, ...type.fields];
  const hasAttribute = declarations.some((each) => each?.children.some(({ kind }) => kind === CursorKind.AlignedAttr));
  return hasAttribute || type.fields.some((field) => asksForAlignment(field.type));
}
