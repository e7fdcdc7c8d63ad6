import { closest } from 'fastest-levenshtein';
import { OutriggerError } from '../api/outrigger-error.js';
import { inCallOrder } from '../contract/call-order.js';
import { type Catalog, type Entry, groupBy } from '../contract/catalog.js';
import { needlessConversions } from '../contract/exact-overloads.js';
import { differInResult } from '../contract/rival-overloads.js';
import { safeName } from '../contract/safe-name.js';
import { MemberKind } from '../generated/outrigger/v1/contract.js';
import { requireType } from '../values/type-argument.js';
import { type Caller, call, type Plans } from './call.js';
import { planCall } from './plan.js';

/** The members that one name stands for on an object. The most derived come first. */
export interface MemberGroup {
  readonly kind: 'method' | 'property' | 'event';
  readonly entries: readonly [Entry, ...Entry[]];
}

/** Groups members by name. Each of several overloads is also a group of its own, under its overload's name. */
export function groupMembers(entries: readonly Entry[]): Map<string, MemberGroup> {
  const groups = new Map<string, MemberGroup>();
  for (const [name, named] of groupBy(entries, ({ member }) => safeName(member.name))) {
    // An event that can also be assigned is read as the event.
    const [first] = named.toSorted((a, b) => Number(a.member.writeOnly) - Number(b.member.writeOnly));
    if (!first) continue;
    const kind = kindOf(first);
    const same = named.filter((entry) => entry !== first && kindOf(entry) === kind);
    groups.set(name, { kind, entries: [first, ...same] });
    if (kind !== 'method') continue;
    for (const entry of [first, ...same]) {
      const { overload } = entry.member;
      if (overload && !groups.has(overload)) groups.set(overload, { kind, entries: [entry] });
    }
  }
  return groups;
}

export function kindOf({ member }: Entry): MemberGroup['kind'] {
  if (member.kind === MemberKind.EVENT) return 'event';
  return member.kind === MemberKind.PROPERTY || member.kind === MemberKind.VARIABLE ? 'property' : 'method';
}

/** The plans of a method's overloads. On a handle, a static member is an extension. */
export function planOverloads(catalog: Catalog, { entries }: MemberGroup, onHandle: boolean): Plans {
  const isExtension = ({ member }: Entry): boolean => onHandle && !member.instance;
  const [first = entries[0], ...rest] = inCallOrder(
    catalog,
    entries.map((entry) => ({ ...entry, extension: isExtension(entry) })),
  );
  const plan = (entry: Entry): Plans[0] => {
    const peers = entries.filter((other) => isExtension(other) === isExtension(entry)).map(({ member }) => member);
    const others = peers.filter((member) => differInResult(member, entry.member));
    return {
      ...planCall(catalog, entry, isExtension(entry)),
      rivals: others.length > 0 ? [entry.member, ...others].map(({ overload }) => overload) : undefined,
      needless: needlessConversions(catalog, entry.member, peers),
    };
  };
  return [plan(first), ...rest.map(plan)];
}

export function isGeneric({ entries }: MemberGroup): boolean {
  return entries.some(({ member }) => member.typeParameters.length > 0);
}

/** A method's `$of`, which gives the method with these type arguments. */
export function instantiator(catalog: Catalog, plans: Plans, callerFor: (args: unknown[]) => Caller) {
  return (...types: unknown[]) => {
    const member = plans[0].name;
    const typeArguments = types.map((type) => requireType(catalog, type, member));
    const [first, ...rest] = plans.filter(({ entry }) => entry?.member.typeParameters.length === types.length);
    if (!first) {
      throw new OutriggerError('invalid_argument', `${member} does not take ${types.length} type arguments.`, {
        member,
      });
    }
    return (...args: unknown[]): unknown => call({ ...callerFor(args), typeArguments }, [first, ...rest], args);
  };
}

export function unknownName(member: string, name: string, names: readonly string[]): OutriggerError {
  const advice = names.length > 0 ? ` Did you mean ${closest(name, names)}?` : '';
  return new OutriggerError('invalid_argument', `${member}: there is no such property as ${name}.${advice}`, {
    member,
    parameter: name,
  });
}
