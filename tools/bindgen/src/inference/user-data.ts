import { type Parameter, Role, Signature } from '#client';
import { isVoidPointer } from '../contract/type-queries.js';
import type { TypeTable } from '../contract/type-table.js';

const USER_DATA = /user|payload|context|ctx|cookie|opaque|closure|baton|client|priv|^p?_?(arg|ud)$/i;
const CONTENT = /buf|bytes|block|ptr|mem/i;

/**
 * Finds the `void *` parameter that is a callback's user data. It is the only one with a fitting
 * name, or else the only one that is not named like a buffer.
 */
export function userDataAmong(types: TypeTable, parameters: readonly Parameter[]): Parameter | undefined {
  const candidates = parameters.filter(({ type }) => isVoidPointer(types, type));
  const named = candidates.filter(({ name, role }) => role === Role.CONSTANT || USER_DATA.test(name));
  const [only, ...others] = named.length > 0 ? named : candidates.filter(({ name }) => !CONTENT.test(name));
  return others.length === 0 ? only : undefined;
}

/** Returns a callback's type with its user data hidden, because a closure does not need it. */
export function withoutUserData(types: TypeTable, callback: number): number {
  const signature = Signature.fromPartial(types.at(callback).value as Signature);
  const parameter = userDataAmong(types, signature.parameters);
  if (parameter) parameter.role = Role.CONSTANT;
  return types.add({ $case: 'function', value: signature });
}
