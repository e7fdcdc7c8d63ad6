import { groupBy, type Implementable, type Member, MemberKind, safeName } from '#client';
import { propertyKey } from '../javascript/syntax.js';
import type { Ancestor } from './inheritance.js';
import { memberDoc } from './members.js';
import { ObjectBody } from './object-body.js';
import { callbackArgumentType, handlerResultType, parametersOf } from './signatures.js';
import { type TypeWriter, unionText } from './type-writer.js';
import type { UseSite } from './use-site.js';

/** A member that a JavaScript object supplies when it implements a class. */
interface ImplementedMember {
  readonly member: Member;
  readonly site: UseSite;
  readonly required: boolean;
}

/** The members of an object that implements a class. `lineage` starts with that class. */
export function implementationBody(
  writer: TypeWriter,
  implementable: Implementable,
  lineage: readonly Ancestor[],
): string[] {
  const supplied = implementable.members.flatMap((index): ImplementedMember | [] => {
    const { member } = writer.catalog.entry(index);
    const site = (lineage.find(({ type }) => type === member.owner) ?? lineage[0])?.site;
    return site ? { member, site, required: implementable.required.includes(index) } : [];
  });
  const body = new ObjectBody();
  const declare = (name: string, group: readonly ImplementedMember[], required: boolean) => {
    const [{ member, site }] = group as [ImplementedMember];
    const key = propertyKey(name) + (required ? '' : '?');
    const rest = member.kind === MemberKind.UNSPECIFIED ? method(writer, group) : `: ${value(writer, member, site)}`;
    body.add(name, [...memberDoc(member), `${key}${rest};`]);
  };
  for (const [name, group] of groupBy(supplied, ({ member }) => safeName(member.name))) {
    // Overloads may be supplied together or each by its own name, so no one key is required.
    const overloads = groupBy(group, ({ member }) => member.overload);
    declare(name, group, overloads.size === 1 && group.some(({ required }) => required));
    if (overloads.size > 1) {
      for (const [overload, alone] of overloads) {
        declare(overload, alone, false);
      }
    }
  }
  return body.lines();
}

function value(writer: TypeWriter, member: Member, site: UseSite): string {
  return member.kind === MemberKind.EVENT ? 'unknown' : handlerResultType(writer, member, site);
}

/**
 * Writes one method of an implementation. A single function serves all the overloads of a name, so
 * each parameter is the union of what they have at that position.
 */
function method(writer: TypeWriter, overloads: readonly ImplementedMember[]): string {
  const lists = overloads.map(({ member, site }) =>
    parametersOf(member.signature).map(({ name, parameter }) => ({
      name,
      union: callbackArgumentType(writer, parameter.type, site),
    })),
  );
  const longest = lists.reduce((a, b) => (b.length > a.length ? b : a));
  const parameters = longest.map(({ name }, position) => {
    const optional = lists.some((list) => list.length <= position) ? '?' : '';
    return `${name}${optional}: ${unionText(lists.flatMap((list) => list[position]?.union ?? []))}`;
  });
  const callbackResultType = overloads.map(({ member, site }) => handlerResultType(writer, member, site));
  return `(${parameters.join(', ')}): ${unionText(callbackResultType)}`;
}
