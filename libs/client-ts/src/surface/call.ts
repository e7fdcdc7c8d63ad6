import type { EncodeContext } from '../values/encode-context.js';
import type { CallPlans } from './call-plan.js';
import type { Caller } from './caller.js';
import { chain } from './chain.js';
import { ambiguityError, chooseOverload } from './choose-overload.js';
import { createRequest } from './create-request.js';
import { createPending } from './pending.js';
import { PendingState, type SentCall } from './pending-state.js';

const NONE: readonly PendingState[] = [];

/**
 * Calls the first overload that the arguments fit. On a synchronous client it returns the result or
 * throws. On any other it never throws: it returns a promise, or a pending object if the result may be
 * a handle.
 *
 * If an argument is itself a pending object, the call waits for that and is then made again, with
 * `settled` listing the pending objects that have arrived.
 */
export function call(
  caller: Caller,
  plans: CallPlans,
  args: readonly unknown[],
  settled?: readonly PendingState[],
): unknown {
  const { client, options } = caller;
  if (client.isSync) return callSync(caller, plans, args);
  let plan = plans[0];
  let promise: Promise<unknown>;
  let source: SentCall | undefined;
  try {
    client.checkUsable(plan.name);
    const choice = chooseOverload(client, caller.receiver, plans, args, settled);
    plan = choice.plan;
    if (plan.ambiguousNames) throw ambiguityError(plan.name, plan.ambiguousNames);
    const pending = pendingIn(choice.context);
    if (pending.length > 0) {
      const all = [...pending, ...(settled ?? [])] as [PendingState, ...PendingState[]];
      const make = (): unknown => call(caller, plans, args, all);
      return createPending(chain(plan.name, all, make, () => ({ caller, plans, args }), client));
    }
    const request = createRequest(caller, choice);
    promise = client.submit(request, options);
    if (plan.isChainable) source = { request, plan };
  } catch (error) {
    promise = Promise.reject(error);
    // The caller may chain on the result, so the failure has to be a pending object too.
    if (plans.some(({ isChainable }) => isChainable)) plan = { ...plan, isChainable: true };
  }
  if (!plan.isChainable) return promise;
  const state = new PendingState(client, plan.name, options, plan.signature.asynchronous, () => promise);
  state.source = source;
  return createPending(state);
}

/** A member that returns a task still gives a promise, which any failure rejects. */
function callSync(caller: Caller, plans: CallPlans, args: readonly unknown[]): unknown {
  const { client, options } = caller;
  let isTask: boolean | undefined;
  try {
    client.checkUsable(plans[0].name);
    const choice = chooseOverload(client, caller.receiver, plans, args);
    const { name, ambiguousNames, signature } = choice.plan;
    isTask = signature.asynchronous;
    if (ambiguousNames) throw ambiguityError(name, ambiguousNames);
    choice.context.refusePending('arguments', 'one');
    const request = createRequest(caller, choice);
    return isTask ? client.submit(request, options) : client.run(request, options);
  } catch (error) {
    if (isTask ?? plans.every(({ signature }) => signature.asynchronous)) return Promise.reject(error);
    throw error;
  }
}

/** The pending objects that the encoded arguments still wait for. */
function pendingIn({ attachments }: EncodeContext): readonly PendingState[] {
  if (attachments.length === 0) return NONE;
  const found: PendingState[] = [];
  for (const attachment of attachments) {
    if (attachment.kind === 'pending') found.push(attachment.pending as PendingState);
  }
  return found;
}
