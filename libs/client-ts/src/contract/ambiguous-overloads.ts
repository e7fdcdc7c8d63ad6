import type { Member } from '../generated/outrigger/v1/contract.js';
import type { Catalog } from './catalog.js';
import { visibleParameters } from './parameters.js';

// These functions find overloads that no JavaScript argument can tell apart.

/**
 * Whether two overloads differ only in their result, as .NET conversion operators do. The name of
 * such an overload ends with its result type.
 */
export function differInResult(a: Member, b: Member): boolean {
  const [left, right] = [a, b].map(({ overload }) => /^(.*\)): /.exec(overload)?.[1]);
  return left !== undefined && left === right && a.signature?.result !== b.signature?.result;
}

/**
 * The positions at which `later` takes an enumeration and `first` takes other numbers, if they are
 * otherwise alike. An enumerator is a bare number at run time, so a call that is meant for `later`
 * runs `first`.
 */
export function eclipsedEnumerations(catalog: Catalog, first: Member, later: Member): number[] {
  const typesOf = ({ signature }: Member): number[] => {
    return visibleParameters(signature).map(({ parameter }) => parameter.type);
  };
  const ours = typesOf(first);
  const theirs = typesOf(later);
  const differing = theirs.flatMap((type, position) => (type === ours[position] ? [] : position));
  const isEclipsed = (position: number): boolean =>
    catalog.kind(theirs[position] ?? 0).$case === 'enumeration' && catalog.numeric(ours[position] ?? 0) !== undefined;
  return ours.length === theirs.length && differing.every(isEclipsed) ? differing : [];
}
