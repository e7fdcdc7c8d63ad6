import { groupBy, type Implementable, type Member, MemberKind, safeName } from '#client';
import { propertyKey } from '../syntax.js';
import type { Ancestor } from './inheritance.js';
import { Body, memberDoc } from './members.js';
import { answerOf, parametersOf, received } from './signatures.js';
import type { Site } from './site.js';
import { joined, type Writer } from './writer.js';

interface Supplied {
  readonly member: Member;
  readonly site: Site;
  readonly required: boolean;
}

/** The members of an object that implements a class. `lineage` starts with that class. */
export function implementationBody(
  writer: Writer,
  implementable: Implementable,
  lineage: readonly Ancestor[],
): string[] {
  const supplied = implementable.members.flatMap((index): Supplied | [] => {
    const { member } = writer.catalog.entry(index);
    const site = (lineage.find(({ type }) => type === member.owner) ?? lineage[0])?.site;
    return site ? { member, site, required: implementable.required.includes(index) } : [];
  });
  const body = new Body();
  const declare = (name: string, group: readonly Supplied[], required: boolean) => {
    const [{ member, site }] = group as [Supplied];
    const key = propertyKey(name) + (required ? '' : '?');
    const rest = member.kind === MemberKind.UNSPECIFIED ? method(writer, group) : `: ${value(writer, member, site)}`;
    body.add(name, [...memberDoc(member), `${key}${rest};`]);
  };
  for (const [name, group] of groupBy(supplied, ({ member }) => safeName(member.name))) {
    // Overloads may be supplied together or each by its own name, so no one key is required.
    const overloads = groupBy(group, ({ member }) => member.overload);
    declare(name, group, overloads.size === 1 && group.some(({ required }) => required));
    if (overloads.size > 1) for (const [overload, alone] of overloads) declare(overload, alone, false);
  }
  return body.lines();
}

function value(writer: Writer, member: Member, site: Site): string {
  return member.kind === MemberKind.EVENT ? 'unknown' : answerOf(writer, member, site);
}

/** One function answers all the overloads of its name, so each parameter is whatever any of them has there. */
function method(writer: Writer, overloads: readonly Supplied[]): string {
  const lists = overloads.map(({ member, site }) =>
    parametersOf(member.signature).map(({ name, parameter }) => ({
      name,
      union: received(writer, parameter.type, site),
    })),
  );
  const longest = lists.reduce((a, b) => (b.length > a.length ? b : a));
  const parameters = longest.map(({ name }, position) => {
    const optional = lists.some((list) => list.length <= position) ? '?' : '';
    return `${name}${optional}: ${joined(lists.flatMap((list) => list[position]?.union ?? []))}`;
  });
  const answers = overloads.map(({ member, site }) => answerOf(writer, member, site));
  return `(${parameters.join(', ')}): ${joined(answers)}`;
}
