import { inspect } from 'node:util';
import { OutriggerError } from '../api/outrigger-error.js';
import { handleOf } from '../session/handle-state.js';
import { showValue } from '../values/mismatch.js';
import { PENDING, PendingState, pendingOf } from './pending-state.js';
import { viewOf } from './view.js';

type Settle = Parameters<Promise<unknown>['then']>;
type Members = Record<PropertyKey, unknown>;

/** What a pending object, and a member of one, both are: a promise. `this[PENDING]` is its state. */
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

/** Any other name is a member of the object to come. */
const prototype: object = Object.setPrototypeOf(
  promiseMethods,
  new Proxy(Object.create(Promise.prototype), {
    get: (_, key, receiver) => (typeof key === 'string' ? memberOf(() => receiver[PENDING], key) : undefined),
  }),
);

/** The user's face of a pending result. */
export function createPending(state: PendingState): object {
  const pending = Object.create(prototype);
  Object.defineProperty(pending, PENDING, { value: state });
  return pending;
}

/**
 * Makes a call once these results are in. It keeps its place among the calls, unless one of them waits on a task or
 * on another client: a later call could be what that is waiting for.
 */
export function chain(
  member: string,
  needs: readonly [PendingState, ...PendingState[]],
  make: () => unknown,
  client = needs[0].client,
): object {
  const place = client.reserve();
  const state = new PendingState(client, member, needs[0].options, false, async (self) => {
    for (const need of needs) need.use();
    try {
      await Promise.all(needs.map((need) => need.promise));
      const result = place.fill(make);
      const inner = pendingOf(result);
      // The claim on a fresh result passes from the inner pending object, which nobody else can see.
      self.claims = inner !== undefined;
      inner?.whenDetached(() => self.detach());
      return await (inner?.promise ?? result);
    } finally {
      place.giveUp();
      for (const need of needs) need.finishUse();
    }
  });
  const detach = (): void => {
    place.giveUp();
    state.detach();
  };
  for (const need of needs) {
    if (need.client === client) need.whenDetached(detach);
    else detach();
  }
  return createPending(state);
}

/**
 * A member of an object to come. Until that arrives nobody knows whether it is a method or a property, so it can be
 * both called and awaited, and does nothing until it is.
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
      if (typeof found !== 'function') throw notThere(pending, key, 'has no such method');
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

function targetOf(pending: PendingState, value: unknown, use: string): Members {
  if (value === null || value === undefined) throw notThere(pending, use, `is ${showValue(value)}`);
  return (pending.options && handleOf(value) ? viewOf(value, pending.options) : value) as Members;
}

function notThere({ member }: PendingState, use: string, problem: string): OutriggerError {
  return new OutriggerError('invalid_argument', `${use}: the result of ${member} ${problem}.`, { member: use });
}
