import { inspect } from 'node:util';
import { OutriggerError } from '../api/outrigger-error.js';
import { handleOf } from '../values/handle-state.js';
import { showValue } from '../values/mismatch.js';
import { PENDING } from '../values/pending-value.js';
import { PendingState, pendingOf } from './pending-state.js';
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

/**
 * The prototype of pending objects. Any name that a promise does not have is taken for a member of
 * the result.
 */
const prototype: object = Object.setPrototypeOf(
  promiseMethods,
  new Proxy(Object.create(Promise.prototype), {
    get: (_, key, receiver) => (typeof key === 'string' ? memberOf(() => receiver[PENDING], key) : undefined),
  }),
);

/** Creates the pending object that the user gets. */
export function createPending(state: PendingState): object {
  const pending = Object.create(prototype);
  Object.defineProperty(pending, PENDING, { value: state });
  return pending;
}

/**
 * Runs `make`, which makes a call, once the results that it depends on have arrived. Returns a
 * pending object for that call.
 *
 * The call keeps its position among the client's calls, so later ones wait for it. The exception is
 * when a dependency waits on a task or on another client. That might in turn be waiting for a later
 * call, which would be a deadlock.
 */
export function chain(
  member: string,
  dependencies: readonly [PendingState, ...PendingState[]],
  make: () => unknown,
  client = dependencies[0].client,
): object {
  const reservation = client.reserve();
  const state = new PendingState(client, member, dependencies[0].options, false, async (self) => {
    for (const dependency of dependencies) dependency.use();
    try {
      await Promise.all(dependencies.map((dependency) => dependency.promise));
      const result = reservation.fill(make);
      const inner = pendingOf(result);
      // Nobody else can see the inner pending object, so its reference to the result passes to this
      // one.
      self.holdsUserRef = inner !== undefined;
      inner?.whenDetached(() => self.detach());
      return await (inner?.promise ?? result);
    } finally {
      reservation.cancel();
      for (const dependency of dependencies) dependency.finishUse();
    }
  });
  const detach = (): void => {
    reservation.cancel();
    state.detach();
  };
  for (const dependency of dependencies) {
    if (dependency.client === client) dependency.whenDetached(detach);
    else detach();
  }
  return createPending(state);
}

/**
 * A member of a result that has not arrived. It is not known yet whether it is a method or a
 * property, so it can be both called and awaited. It does nothing until one of those happens.
 */
function memberOf(owner: () => PendingState, key: string, typeArguments?: unknown[]): (...args: unknown[]) => unknown {
  let read: PendingState | undefined;
  const state = (): PendingState => {
    const pending = owner();
    read ??= pendingOf(chain(key, [pending], () => targetOf(pending, pending.value, key)[key]));
    return read as PendingState;
  };
  const call = (...args: unknown[]): unknown => {
    const pending = owner();
    const others = args.flatMap((arg) => pendingOf(arg) ?? []);
    return chain(key, [pending, ...others], () => {
      const target = targetOf(pending, pending.value, key);
      const found = target[key];
      if (typeof found !== 'function') throw chainError(pending, key, 'has no such method');
      const method = typeArguments ? Reflect.get(found, '$of')(...typeArguments) : found;
      return method.apply(target, args);
    });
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
