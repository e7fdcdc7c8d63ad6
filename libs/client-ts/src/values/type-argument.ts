import { closest } from 'fastest-levenshtein';
import type { Catalog } from '../contract/catalog.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';
import { Mismatch } from './mismatch.js';

/** The key under which a class object says which type it is. */
export const TYPE = Symbol('outrigger.type');

/** The type that a name, or a class object, stands for. */
export function resolveType(catalog: Catalog, value: unknown): TypeRef | Mismatch {
  const own = (value as { [TYPE]?: TypeRef } | null | undefined)?.[TYPE];
  if (own) return own;
  if (typeof value !== 'string') {
    return new Mismatch("a type's name, or a class of this binding", value);
  }
  const spelled = value.trim().replace(/\s*\*\s*/g, '*');
  const type = catalog.alias(spelled) ?? catalog.alias(spelled.replace(/^(struct|union|enum) /, ''));
  if (type !== undefined) return { type, arguments: [] };
  return new Mismatch(() => {
    if (catalog.contract.library?.$case === 'dotnet' && /[<[]/.test(value)) {
      return "a class, as in List.$of('int'), or a name that the config's `instantiations` gives to this type";
    }
    const names = catalog.contract.aliases.map(({ name }) => name);
    const advice = names.length > 0 ? ` (did you mean '${closest(value, names)}'?)` : '';
    return `the name of a type of this binding${advice}`;
  }, value);
}

/** As `resolveType`, but throws. */
export function requireType(catalog: Catalog, value: unknown, member: string): TypeRef {
  const type = resolveType(catalog, value);
  if (type instanceof Mismatch) throw type.toError(member, 'type');
  return type;
}
