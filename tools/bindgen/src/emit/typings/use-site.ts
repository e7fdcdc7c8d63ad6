import type { Catalog } from '#client';

/**
 * What a type parameter stands for: either TypeScript text, or a type of the contract with the site
 * from which it is seen.
 */
export type TypeArgument = string | { readonly type: number; readonly site: UseSite };

/**
 * Where in the typings a type is being written, which decides how its names and variables are
 * spelled.
 */
export interface UseSite {
  readonly namespace: readonly string[];
  readonly classArguments: readonly TypeArgument[];
  readonly memberArguments: readonly TypeArgument[];
  /** The names of the type parameters that are in scope. */
  readonly variables: readonly string[];
  /**
   * TypeScript is to infer the member's own type arguments. It can only do so where they are not
   * wrapped in another type.
   */
  readonly inferring?: boolean;
  /** The value may go to a member that returns a task, so the event loop can run while it is used. */
  readonly asynchronous?: boolean;
}

/** The site of a declaration in a namespace, with these type parameters in scope. */
export function siteIn(namespace: readonly string[], variables: readonly string[] = []): UseSite {
  return { namespace, classArguments: variables, memberArguments: [], variables };
}

/** Writes `<A, B>`, or nothing for an empty list. */
export function typeArgumentList(items: readonly string[]): string {
  return items.length > 0 ? `<${items.join(', ')}>` : '';
}

/** Follows a generic parameter to what it stands for. Any other type stands for itself. */
export function resolve(catalog: Catalog, type: number, site: UseSite): TypeArgument {
  const kind = catalog.kind(type);
  if (kind.$case !== 'variable') return { type, site };
  const bound = (kind.value.ofMember ? site.memberArguments : site.classArguments)[kind.value.index] ?? 'unknown';
  return typeof bound === 'string' ? bound : resolve(catalog, bound.type, bound.site);
}
