import { isPlainObject } from '../values/is-plain-object.js';
import type { CallPlans } from './call-plan.js';
import { callerOn } from './caller.js';
import type { PlannedCall } from './link.js';

/** The key under which a handle's prototype has its `MemberPlans`. */
export const MEMBER_PLANS = Symbol('outrigger.plans');

/** Finds the plans of a handle's members. Each gives undefined if there is no such member. */
export interface MemberPlans {
  method(name: string): CallPlans | undefined;
  getter(name: string): CallPlans | undefined;
  setter(name: string): CallPlans | undefined;
}

/**
 * The call that `target[key](...args)` would make or, with no `args`, that `target[key]` would. It is
 * undefined unless that is exactly one call of a member of the library.
 */
export function planMemberCall(target: object, key: string, args?: readonly unknown[]): PlannedCall | undefined {
  const members = (target as { [MEMBER_PLANS]?: MemberPlans })[MEMBER_PLANS];
  if (!members) return undefined;
  const caller = callerOn(target, key);
  if (key !== '$set') {
    const plans = args ? members.method(key) : members.getter(key);
    return plans && { caller, plans, args: args ?? [] };
  }
  const [values] = args ?? [];
  const [entry, another] = isPlainObject(values) ? Object.entries(values) : [];
  if (!entry || another || entry[1] === undefined) return undefined;
  const plans = members.setter(entry[0]);
  return plans && { caller, plans, args: [entry[1]] };
}
