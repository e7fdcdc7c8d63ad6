import { TypeKind } from '../../clang/kinds.js';
import type { Type } from '../../clang/type.js';
import { namespacesOf } from './place.js';
import { unqualified } from './read-type.js';

/** See `CppClass.pointees`. */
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
      for (const part of isOwner(type) ? type.templateArguments : type.fields.map((field) => field.type)) visit(part);
    }
  };
  visit(record);
  return found;
}

/** A standard container or smart pointer owns what its own pointers point to, so only its elements matter. */
function isOwner({ declaration }: Type): boolean {
  if (!declaration || /view|span|iterator|wrapper/i.test(declaration.name)) return false;
  return ['std', 'boost'].includes(namespacesOf(declaration)[0] ?? '');
}
