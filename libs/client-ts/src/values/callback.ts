import type { Catalog } from '../contract/catalog.js';
import { safeName } from '../contract/safe-name.js';
import type { ClassType, Member, Signature } from '../generated/outrigger/v1/contract.js';
import { type Invoke, Operation } from '../generated/outrigger/v1/host.js';

/** A function, or an object that implements a class, as the host knows it. */
export interface Callback {
  readonly id: number;
  readonly target: object;
  /** The function's signature or the object's class. Unset for a function that was passed where any value goes. */
  readonly type?: Signature | ClassType;
}

/** What one invocation runs. With no signature, its answer may be any value. */
export interface Handler {
  readonly signature?: Signature;
  run(args: unknown[]): unknown;
}

type AnyFunction = (...args: unknown[]) => unknown;

const known = new WeakMap<object, Callback[]>();
let lastId = 0;

/** The same target and type always have the same id, which is how the library comes to see the same pointer. */
export function callbackFor(target: object, type?: Callback['type']): Callback {
  const callbacks = known.get(target) ?? [];
  let callback = callbacks.find((candidate) => isAlike(candidate.type, type));
  if (!callback) {
    lastId = (lastId % 0xffff_ffff) + 1;
    callback = { id: lastId, target, type };
    known.set(target, [...callbacks, callback]);
  }
  return callback;
}

/** Two declarations of one function type may name its parameters differently, as `add(f)` and `remove(f)` often do. */
function isAlike(left: Callback['type'], right: Callback['type']): boolean {
  if (left === right) return true;
  if (!left || !right || !('result' in left) || !('result' in right)) return false;
  const shape = ({ result, asynchronous, parameters }: Signature): string =>
    [result, asynchronous, ...parameters.flatMap(({ type, role }) => [type, role])].join();
  return shape(left) === shape(right);
}

/** The key under which an object supplies a member: the overload's own name, or else the shared one. */
export function keyOfMember(target: object, member: Member): string | undefined {
  return [member.overload, safeName(member.name)].find(
    (key) => key in target && Reflect.get(target, key) !== Reflect.get(Object.prototype, key),
  );
}

export function handlerOf({ target, type }: Callback, invoke: Invoke, catalog: Catalog): Handler {
  if (typeof target === 'function') {
    const signature = type && 'parameters' in type ? type : undefined;
    return { signature, run: (args) => (target as AnyFunction)(...args) };
  }
  const { member } = catalog.entry(invoke.member);
  const key = keyOfMember(target, member) ?? safeName(member.name);
  const supplier = target as Record<string, unknown>;
  const signature = member.signature && { ...member.signature, result: member.setterType || member.signature.result };
  switch (invoke.operation) {
    case Operation.GET:
      return { signature, run: () => supplier[key] };
    case Operation.SET:
      return {
        run: ([value]) => {
          supplier[key] = value;
        },
      };
    default:
      return { signature, run: (args) => (supplier[key] as AnyFunction)(...args) };
  }
}
