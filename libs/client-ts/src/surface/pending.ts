import { inspect } from 'node:util';
import { OutriggerError } from '../api/outrigger-error.js';
import { handleOf } from '../values/handle-state.js';
import { showValue } from '../values/mismatch.js';
import { PENDING } from '../values/pending-value.js';
import { chain } from './chain.js';
import type { PlanCall } from './link.js';
import { type PendingState, pendingOf } from './pending-state.js';
import { planMemberCall } from './plan-member-call.js';
import { viewOf } from './view.js';

type Settle = Parameters<Promise<unknown>['then']>;
type Members = Record<PropertyKey, unknown>;

/**
 * The methods that make a pending object, and each member of one, behave as a promise.
 * `this[PENDING]` is its state.
 */
const promiseMethods: Members & ThisType<{ [PENDING]: PendingState }> = {
  // biome-ignore lint/suspicious/noThenProperty: awaiting a pending object must be told apart from chaining on it.
  then(...settle: Settle) {
    return this[PENDING].keep().then(...settle);
  },
  catch(onRejected: Settle[1]) {
    return this[PENDING].keep().catch(onRejected);
  },
  finally(onFinally: () => void) {
    return this[PENDING].keep().finally(onFinally);
  },
  async *[Symbol.asyncIterator]() {
    const pending = this[PENDING];
    pending.use();
    try {
      yield* targetOf(pending, await pending.promise, 'a loop') as unknown as AsyncIterable<unknown>;
    } finally {
      pending.finishUse();
    }
  },
  [Symbol.asyncDispose]() {
    return memberOf(() => this[PENDING], '$dispose')();
  },
  [Symbol.toStringTag]: 'Promise',
  [Symbol.toPrimitive]: () => '[pending object]',
  [inspect.custom]: () => 'a pending object (await it first)',
  constructor: Object,
  toJSON: undefined,
};

/** A class makes its objects several times as fast as `Object.defineProperty` would. */
class PendingObject {
  readonly [PENDING]: PendingState;

  constructor(state: PendingState) {
    this[PENDING] = state;
  }
}

// Any name that a promise does not have is taken for a member of the result.
Object.setPrototypeOf(
  Object.assign(PendingObject.prototype, promiseMethods),
  new Proxy(Object.create(Promise.prototype), {
    get: (_, key, receiver) => (typeof key === 'string' ? memberOf(() => receiver[PENDING], key) : undefined),
  }),
);

/** Creates the pending object that the user gets. */
export function createPending(state: PendingState): object {
  return new PendingObject(state);
}

/**
 * A member of a result that has not arrived. It is not known yet whether it is a method or a
 * property, so it can be both called and awaited. It does nothing until one of those happens.
 */
function memberOf(owner: () => PendingState, key: string, typeArguments?: unknown[]): (...args: unknown[]) => unknown {
  let read: PendingState | undefined;
  const state = (): PendingState => {
    const pending = owner();
    const make = (): unknown => targetOf(pending, pending.value, key)[key];
    read ??= chain(key, [pending], make, () => planMemberCall(targetOf(pending, pending.value, key), key));
    return read;
  };
  const call = (...args: unknown[]): unknown => {
    const pending = owner();
    const dependencies: [PendingState, ...PendingState[]] = [pending];
    for (const arg of args) {
      const other = pendingOf(arg);
      if (other) dependencies.push(other);
    }
    const make = (): unknown => {
      const target = targetOf(pending, pending.value, key);
      const found = target[key];
      if (typeof found !== 'function') throw chainError(pending, key, 'has no such method');
      const method = typeArguments ? Reflect.get(found, '$of')(...typeArguments) : found;
      return method.apply(target, args);
    };
    const plan: PlanCall = () => {
      return typeArguments ? undefined : planMemberCall(targetOf(pending, pending.value, key), key, args);
    };
    return createPending(chain(key, dependencies, make, plan));
  };
  return new Proxy(call, {
    get(_, name) {
      if (name === PENDING) return state();
      if (name === '$of') return (...types: unknown[]) => memberOf(owner, key, types);
      if (Object.hasOwn(promiseMethods, name)) return promiseMethods[name];
      return typeof name === 'string' ? memberOf(state, name) : undefined;
    },
  });
}

/**
 * The object that a chained member is looked up on, with the pending object's options. Throws if
 * the result is null. `use` names the member, for the message.
 */
function targetOf(pending: PendingState, value: unknown, use: string): Members {
  if (value === null || value === undefined) {
    throw chainError(pending, use, `is ${showValue(value)}`);
  }
  return (pending.options && handleOf(value) ? viewOf(value, pending.options) : value) as Members;
}

function chainError({ member }: PendingState, use: string, problem: string): OutriggerError {
  return new OutriggerError('invalid_argument', `${use}: the result of ${member} ${problem}.`, {
    member: use,
  });
}
