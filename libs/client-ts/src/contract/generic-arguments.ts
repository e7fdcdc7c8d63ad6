import type { TypeRef } from '../generated/outrigger/v1/value.js';
import type { Catalog } from './catalog.js';

/**
 * The type arguments that a type gives to one of its generic ancestors. For `Dictionary<K, V>` as
 * `IEnumerable<T>`, that is `KeyValuePair<K, V>`.
 */
export function argumentsAs(catalog: Catalog, type: TypeRef, ancestor: number): TypeRef[] {
  const own = expand(catalog, type.type, []);
  const args = type.arguments.length > 0 ? type.arguments : own.arguments;
  if (own.type === ancestor) return args;
  const bases = catalog.classOf(own.type)?.bases ?? [];
  const base = bases.find((candidate) => catalog.ancestors(candidate.type).includes(ancestor));
  return base ? argumentsAs(catalog, expand(catalog, base.type, args), ancestor) : [];
}

/** A contract's type as a reference, with its class's generic parameters replaced by `args`. */
function expand(catalog: Catalog, type: number, args: readonly TypeRef[]): TypeRef {
  const kind = catalog.kind(type);
  if (kind.$case === 'variable') return args[kind.value.index] ?? { type, arguments: [] };
  if (kind.$case !== 'instance') return { type, arguments: [] };
  return {
    type: kind.value.definition,
    arguments: kind.value.arguments.map((inner) => expand(catalog, inner, args)),
  };
}
