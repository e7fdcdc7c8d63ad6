import { type Catalog, type Field, type Member, MemberKind, safeName } from '#client';
import type { Union } from './type-writer.js';
import type { UseSite } from './use-site.js';

/**
 * A function, a method or a constructor, with the site that its class's variables are seen from.
 */
export interface Overload {
  readonly member: Member;
  readonly site: UseSite;
  /**
   * Whether it is an extension method, which is called on a handle that becomes its first argument.
   */
  readonly extension: boolean;
  /** Narrower types for some parameters, by position. */
  readonly narrowed?: ReadonlyMap<number, (site: UseSite) => Union>;
}

/** All the members that share one name on a JavaScript object. */
export interface MemberGroup {
  readonly overloads: Overload[];
  /** Properties, variables and events. A `std::function` field is both an event and a property. */
  readonly values: Member[];
  field?: Field;
}

/** Groups members by their name in JavaScript. */
export function groupMembers(
  members: readonly Member[],
  site: UseSite,
  extensions: readonly Member[] = [],
): Map<string, MemberGroup> {
  const memberGroups = new Map<string, MemberGroup>();
  for (const member of members) {
    const { overloads, values } = groupNamed(memberGroups, member.name);
    const isCalled = member.kind === MemberKind.UNSPECIFIED || member.kind === MemberKind.CONSTRUCTOR;
    if (isCalled) overloads.push({ member, site, extension: false });
    else values.push(member);
  }
  for (const member of extensions) {
    groupNamed(memberGroups, member.name).overloads.push({ member, site, extension: true });
  }
  return memberGroups;
}

/**
 * The instance members that a class itself declares, with its extension methods and native fields.
 */
export function instanceMemberGroups(catalog: Catalog, type: number, site: UseSite): Map<string, MemberGroup> {
  const memberGroups = groupMembers(
    catalog.membersOf(type).flatMap(({ member }) => (member.instance ? member : [])),
    site,
    catalog.extensionsOf(type).map(({ member }) => member),
  );
  if (catalog.contract.library?.$case === 'dotnet') return memberGroups;
  for (const field of catalog.classOf(type)?.fields ?? []) {
    groupNamed(memberGroups, field.name).field ??= field;
  }
  return memberGroups;
}

/** Whether a name stands only for functions, and for no property, event or field. */
export function isMethod(memberGroup: MemberGroup): boolean {
  return memberGroup.values.length === 0 && !memberGroup.field;
}

function groupNamed(memberGroups: Map<string, MemberGroup>, name: string): MemberGroup {
  const memberGroup = memberGroups.get(safeName(name)) ?? { overloads: [], values: [] };
  memberGroups.set(safeName(name), memberGroup);
  return memberGroup;
}
