import { type Catalog, type Field, type Member, MemberKind, safeName } from '#client';
import type { Site } from './site.js';
import type { Union } from './writer.js';

/** A function, a method or a constructor, with the site that its class's variables are seen from. */
export interface Overload {
  readonly member: Member;
  readonly site: Site;
  /** It is offered on a handle, which becomes its first argument. */
  readonly extension: boolean;
  /** By position: a type that takes less than the parameter does. */
  readonly narrowed?: ReadonlyMap<number, (site: Site) => Union>;
}

/** All that one name stands for on an object. */
export interface Slot {
  readonly overloads: Overload[];
  /** Properties, variables and events. A `std::function` field is both an event and a property. */
  readonly values: Member[];
  field?: Field;
}

/** Groups members by their name in JavaScript. */
export function slotsOf(members: readonly Member[], site: Site, extensions: readonly Member[] = []): Map<string, Slot> {
  const slots = new Map<string, Slot>();
  for (const member of members) {
    const { overloads, values } = slotNamed(slots, member.name);
    const isCalled = member.kind === MemberKind.UNSPECIFIED || member.kind === MemberKind.CONSTRUCTOR;
    if (isCalled) overloads.push({ member, site, extension: false });
    else values.push(member);
  }
  for (const member of extensions) slotNamed(slots, member.name).overloads.push({ member, site, extension: true });
  return slots;
}

/** What a class declares for its handles, leaving aside what it inherits. */
export function instanceSlots(catalog: Catalog, type: number, site: Site): Map<string, Slot> {
  const slots = slotsOf(
    catalog.membersOf(type).flatMap(({ member }) => (member.instance ? member : [])),
    site,
    catalog.extensionsOf(type).map(({ member }) => member),
  );
  if (catalog.contract.library?.$case === 'dotnet') return slots;
  for (const field of catalog.classOf(type)?.fields ?? []) slotNamed(slots, field.name).field ??= field;
  return slots;
}

export function isMethod(slot: Slot): boolean {
  return slot.values.length === 0 && !slot.field;
}

function slotNamed(slots: Map<string, Slot>, name: string): Slot {
  const slot = slots.get(safeName(name)) ?? { overloads: [], values: [] };
  slots.set(safeName(name), slot);
  return slot;
}
