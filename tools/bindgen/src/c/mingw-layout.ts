import type { Cursor, Type } from '../clang/cursor.js';
import { CursorKind, TypeKind } from '../clang/kinds.js';
import type { Target } from '../target/target.js';

/** Why such a type has no layout in the contract. It follows the type's name in a message. */
export const DISPUTED_LAYOUT =
  'has bit-fields in a union or in a struct with the packed attribute, which MinGW and libclang lay out differently';

/**
 * Whether libclang's layout of a struct or union may not be the one that MinGW's GCC gave it. Such a
 * type is bound as an opaque one, since its fields would otherwise be read from the wrong place.
 * `#pragma pack` is not affected.
 */
export function hasDisputedLayout({ canonical: type }: Type, target: Target): boolean {
  if (target.system !== 'win32' || target.abi !== 'gnu') return false;
  if (type.kind === TypeKind.ConstantArray) return hasDisputedLayout(type.element, target);
  const definition = type.kind === TypeKind.Record ? type.declaration?.definition : undefined;
  if (!definition) return false;
  const { fields } = type;
  if (fields.some((field) => hasDisputedLayout(field.type, target))) return true;

  // The two agree on bit-fields of single bytes, which packing cannot move.
  const bitFields = fields.filter((field) => field.bitWidth !== undefined && sizeOf(field) > 1);
  if (bitFields.length === 0) return false;
  if (definition.kind !== CursorKind.Union) return [definition, ...bitFields].some(isPacked);
  // They also agree on a union whose size and alignment come from an ordinary member.
  const widest = Math.max(...bitFields.map(sizeOf));
  return !fields.some((field) => field.bitWidth === undefined && (field.type.alignment ?? 0) >= widest);
}

function sizeOf(field: Cursor): number {
  return field.type.size ?? 0;
}

function isPacked(declaration: Cursor): boolean {
  return declaration.children.some(({ kind }) => kind === CursorKind.PackedAttr);
}
