import { alternativesOf, differInResult, eclipsedEnumerations, needlessConversions, visibleParameters } from '#client';
import { quote } from '../javascript/syntax.js';
import type { Overload } from './member-groups.js';
import { type TypeWriter, type Union, when } from './type-writer.js';
import type { UseSite } from './use-site.js';

/**
 * Filters overloads down to those that a call can reach without naming one. `all` has every
 * overload, in the order in which the client tries them. If a number parameter would capture a call
 * that is meant for an enumeration, its type is narrowed so that the mistake does not compile.
 */
export function reachableOverloads(
  writer: TypeWriter,
  overloads: readonly Overload[],
  all: readonly Overload[],
): Overload[] {
  const eclipsed = (first: Overload, later: Overload): number[] =>
    eclipsedEnumerations(writer.catalog, first.member, later.member);
  return overloads.flatMap((overload) => {
    const place = all.indexOf(overload);
    if (all.some(({ member }) => differInResult(member, overload.member))) return [];
    if (all.slice(0, place).some((first) => eclipsed(first, overload).length > 0)) return [];
    const narrowed = withoutNeedlessConversions(writer, overload, all);
    for (const later of all.slice(place + 1)) {
      for (const position of eclipsed(overload, later)) {
        const type = visibleParameters(overload.member.signature)[position]?.parameter.type ?? 0;
        if (writer.catalog.kind(type).$case === 'enumeration' || narrowed.has(position)) continue;
        const advice = quote(`for an enumerator, call the overload by its name: ${later.member.overload}`);
        narrowed.set(position, (site) => [`$.Enum<${advice}, ${writer.argumentType(type, site).join(' | ')}>`]);
      }
    }
    return { ...overload, narrowed };
  });
}

/**
 * Narrows each parameter so that it does not accept, by conversion, a value that another overload
 * takes exactly.
 */
function withoutNeedlessConversions(writer: TypeWriter, { member, extension }: Overload, all: readonly Overload[]) {
  const { catalog } = writer;
  const peers = all.filter((other) => other.extension === extension).map((other) => other.member);
  const narrowed = new Map<number, (site: UseSite) => Union>();
  for (const [position, needless] of needlessConversions(catalog, member, peers)) {
    const type = visibleParameters(member.signature)[position]?.parameter.type ?? 0;
    const kept = alternativesOf(catalog, type).filter((alternative) => !needless.has(alternative));
    const nothing = when(catalog.kind(type).$case === 'optional', 'null');
    narrowed.set(position, (site) => [
      ...kept.flatMap((alternative) => writer.argumentType(alternative, site)),
      ...nothing,
    ]);
  }
  return narrowed;
}
