import { closest } from 'fastest-levenshtein';
import { OutriggerError } from '../api/outrigger-error.js';
import { differInResult } from '../contract/ambiguous-overloads.js';
import { type Catalog, type Entry, groupBy } from '../contract/catalog.js';
import { needlessConversions } from '../contract/exact-overloads.js';
import { inCallOrder } from '../contract/overload-order.js';
import { safeName } from '../contract/safe-name.js';
import { MemberKind } from '../generated/outrigger/v1/contract.js';
import { requireType } from '../values/type-argument.js';
import { call } from './call.js';
import type { CallPlans } from './call-plan.js';
import { planCall } from './call-plan.js';
import type { Caller } from './caller.js';

/** The members that one name stands for on an object. The most derived come first. */
export interface MemberGroup {
  readonly kind: 'method' | 'property' | 'event';
  readonly entries: readonly [Entry, ...Entry[]];
}

/**
 * Groups members by name. Each of several overloads is also a group of its own, under its
 * overload's name.
 */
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

/** How a member appears in JavaScript. A variable is a property, and a constructor is a method. */
export function kindOf({ member }: Entry): MemberGroup['kind'] {
  if (member.kind === MemberKind.EVENT) return 'event';
  return member.kind === MemberKind.PROPERTY || member.kind === MemberKind.VARIABLE ? 'property' : 'method';
}

/**
 * The plans of a method's overloads, in the order to try them. On a handle, a static member is an
 * extension method.
 */
export function planOverloads(catalog: Catalog, { entries }: MemberGroup, onHandle: boolean): CallPlans {
  const isExtension = ({ member }: Entry): boolean => onHandle && !member.instance;
  const [first = entries[0], ...rest] = inCallOrder(
    catalog,
    entries.map((entry) => ({ ...entry, extension: isExtension(entry) })),
  );
  const plan = (entry: Entry): CallPlans[0] => {
    const sameKind = entries.filter((other) => isExtension(other) === isExtension(entry));
    const peers = sameKind.map(({ member }) => member);
    const lookalikes = peers.filter((member) => differInResult(member, entry.member));
    const names = [entry.member, ...lookalikes].map(({ overload }) => overload);
    return {
      ...planCall(catalog, entry, isExtension(entry)),
      ambiguousNames: lookalikes.length > 0 ? names : undefined,
      skippedConversions: needlessConversions(catalog, entry.member, peers),
    };
  };
  return [plan(first), ...rest.map(plan)];
}

/** Whether any overload takes type arguments, so that the method needs `$of`. */
export function isGeneric({ entries }: MemberGroup): boolean {
  return entries.some(({ member }) => member.typeParameters.length > 0);
}

/** Makes a generic method's `$of`, which takes type arguments and returns the method for them. */
export function createOfMethod(catalog: Catalog, plans: CallPlans, callerFor: (args: unknown[]) => Caller) {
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

/** The error for a property or a field that does not exist. It suggests the closest of `names`. */
export function unknownName(member: string, name: string, names: readonly string[]): OutriggerError {
  const advice = names.length > 0 ? ` Did you mean ${closest(name, names)}?` : '';
  return new OutriggerError('invalid_argument', `${member}: there is no such property as ${name}.${advice}`, {
    member,
    parameter: name,
  });
}
