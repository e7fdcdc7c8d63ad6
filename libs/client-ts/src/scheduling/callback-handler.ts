import type { Catalog } from '../contract/catalog.js';
import { safeName } from '../contract/safe-name.js';
import type { Signature } from '../generated/outrigger/v1/contract.js';
import { type Invoke, Operation } from '../generated/outrigger/v1/host.js';
import type { Callback } from '../values/callback.js';
import { keyOfMember } from '../values/callback.js';

/** The user's code that one invocation runs. */
export interface Handler {
  /** Says how to encode the answer. With no signature, the answer may be any value. */
  readonly signature?: Signature;
  run(args: unknown[]): unknown;
}

type AnyFunction = (...args: unknown[]) => unknown;

/**
 * Finds what the library is calling: the function itself, or a method or a property of an object
 * that implements a class.
 */
export function handlerOf({ target, type }: Callback, invoke: Invoke, catalog: Catalog): Handler {
  if (typeof target === 'function') {
    const signature = type && 'parameters' in type ? type : undefined;
    return { signature, run: (args) => (target as AnyFunction)(...args) };
  }
  const { member } = catalog.entry(invoke.member);
  const key = keyOfMember(target, member) ?? safeName(member.name);
  const implementation = target as Record<string, unknown>;
  const signature = member.signature && {
    ...member.signature,
    result: member.setterType || member.signature.result,
  };
  switch (invoke.operation) {
    case Operation.GET:
      return { signature, run: () => implementation[key] };
    case Operation.SET:
      return {
        run: ([value]) => {
          implementation[key] = value;
        },
      };
    default:
      return { signature, run: (args) => (implementation[key] as AnyFunction)(...args) };
  }
}
