import type { Member } from '#client';
import type { TypeTable } from './type-table.js';

/** The name of a member or a constant in options and hints: `ns::Class::method`. */
export function qualifiedName(types: TypeTable, item: Pick<Member, 'scope' | 'owner' | 'name'>): string {
  return [...(item.owner ? pathOfType(types, item.owner) : item.scope), item.name].join('::');
}

/** The scope and name of a class or an enumeration. It is empty for any other type. */
export function pathOfType(types: TypeTable, type: number): string[] {
  const kind = types.at(type);
  return kind.$case === 'classType' || kind.$case === 'enumeration' ? [...kind.value.scope, kind.value.name] : [];
}
