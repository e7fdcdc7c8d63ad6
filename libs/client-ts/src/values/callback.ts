import { safeName } from '../contract/safe-name.js';
import type { ClassType, Member, Signature } from '../generated/outrigger/v1/contract.js';

/**
 * Something of the user's that the library can call: a function, or an object that implements one
 * of the library's classes. The host knows it by its id.
 */
export interface Callback {
  readonly id: number;
  readonly target: object;
  /**
   * The function's signature or the object's class. Unset for a function that was passed where any
   * value goes.
   */
  readonly type?: Signature | ClassType;
}

const callbacksByTarget = new WeakMap<object, Callback[]>();
let lastId = 0;

/**
 * The callback for a function or an object. The same target and type always get the same id, so the
 * library sees the same pointer each time.
 */
export function callbackFor(target: object, type?: Callback['type']): Callback {
  const callbacks = callbacksByTarget.get(target) ?? [];
  let callback = callbacks.find((candidate) => isSameType(candidate.type, type));
  if (!callback) {
    lastId = (lastId % 0xffff_ffff) + 1;
    callback = { id: lastId, target, type };
    callbacksByTarget.set(target, [...callbacks, callback]);
  }
  return callback;
}

/**
 * Whether two types are the same but for names. Two declarations of one function type may name its
 * parameters differently, as `add(f)` and `remove(f)` often do.
 */
function isSameType(left: Callback['type'], right: Callback['type']): boolean {
  if (left === right) return true;
  if (!left || !right || !('result' in left) || !('result' in right)) return false;
  const shape = ({ result, asynchronous, convention, parameters }: Signature): string =>
    [result, asynchronous, convention, ...parameters.flatMap(({ type, role }) => [type, role])].join();
  return shape(left) === shape(right);
}

/**
 * The key under which an object supplies a member: the overload's own name, or else the shared one.
 */
export function keyOfMember(target: object, member: Member): string | undefined {
  return [member.overload, safeName(member.name)].find(
    (key) => key in target && Reflect.get(target, key) !== Reflect.get(Object.prototype, key),
  );
}
