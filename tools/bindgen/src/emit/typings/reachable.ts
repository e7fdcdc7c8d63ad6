import { differInResult, eclipsedEnumerations, visibleParameters } from '#client';
import { quote } from '../syntax.js';
import { siteIn } from './site.js';
import type { Overload } from './slots.js';
import type { Union, Writer } from './writer.js';

/**
 * The overloads that a call can reach without naming one. `all` has every overload, in call order. A number parameter
 * that would take a call meant for an enumeration refuses enumerators, so that the mistake does not compile.
 */
export function reachable(writer: Writer, overloads: readonly Overload[], all: readonly Overload[]): Overload[] {
  const eclipsed = (first: Overload, later: Overload): number[] =>
    eclipsedEnumerations(writer.catalog, first.member, later.member);
  return overloads.flatMap((overload) => {
    const place = all.indexOf(overload);
    if (all.some(({ member }) => differInResult(member, overload.member))) return [];
    if (all.slice(0, place).some((first) => eclipsed(first, overload).length > 0)) return [];
    const narrowed = new Map<number, Union>();
    for (const later of all.slice(place + 1)) {
      for (const position of eclipsed(overload, later)) {
        const type = visibleParameters(overload.member.signature)[position]?.parameter.type ?? 0;
        if (writer.catalog.kind(type).$case === 'enumeration' || narrowed.has(position)) continue;
        const advice = quote(`for an enumerator, call the overload by its name: ${later.member.overload}`);
        narrowed.set(position, [`$.Enum<${advice}, ${writer.in(type, siteIn([])).join(' | ')}>`]);
      }
    }
    return { ...overload, narrowed };
  });
}
