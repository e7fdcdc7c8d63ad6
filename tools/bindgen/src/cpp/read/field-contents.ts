// Looks through all the fields of a class, private and nested ones included.

import type { Type } from '../../clang/cursor.js';
import { TypeKind } from '../../clang/kinds.js';
import { namespacesOf } from './enclosing-scope.js';
import { unqualified } from './read-type.js';

/**
 * The spellings of the types that a class points to without owning them. `void` stands for a type
 * that is not known.
 */
export function pointeesOf(record: Type): Set<string> {
  const found = new Set<string>();
  const seen = new Set<string>();
  const visit = (written: Type): void => {
    const type = written.canonical;
    if (type.kind === TypeKind.Pointer || type.kind === TypeKind.LValueReference) {
      found.add(unqualified(type.pointee));
      if (type.pointee.size === undefined) found.add('void');
    } else if (type.kind === TypeKind.ConstantArray) {
      visit(type.element);
    } else if (type.kind === TypeKind.Record && !seen.has(type.spelling)) {
      seen.add(type.spelling);
      if (type.size === undefined) found.add('void');
      for (const part of partsOf(type)) visit(part);
    }
  };
  visit(record);
  return found;
}

/**
 * Whether a class holds a `unique_ptr`, and so cannot be copied. The compiler's traits do not tell,
 * because a container claims to be copyable whatever its elements are.
 */
export function holdsUniquePointer(written: Type, seen = new Set<string>()): boolean {
  const type = written.canonical;
  const { declaration } = type;
  if (type.kind !== TypeKind.Record || !declaration || seen.has(type.spelling)) return false;
  seen.add(type.spelling);
  if (isOwner(type) && /_ptr$/.test(declaration.name)) return declaration.name === 'unique_ptr';
  const members = (declaration.template ?? declaration.definition)?.children ?? [];
  if (!isOwner(type) && members.some((member) => member.isCopyConstructor && !member.isDefaulted)) {
    return false;
  }
  return partsOf(type).some((part) => holdsUniquePointer(part, seen));
}

function partsOf(record: Type): Type[] {
  return isOwner(record) ? record.templateArguments : record.fields.map((field) => field.type);
}

/**
 * Whether a type is a standard container or smart pointer. It owns what its internal pointers point
 * to, so only its elements matter.
 */
function isOwner({ declaration }: Type): boolean {
  if (!declaration || /view|span|iterator|wrapper/i.test(declaration.name)) return false;
  return ['std', 'boost'].includes(namespacesOf(declaration)[0] ?? '');
}
