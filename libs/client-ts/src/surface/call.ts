import type { CallOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import { argumentsAs } from '../contract/generic-arguments.js';
import type { Memory } from '../generated/outrigger/v1/host.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';
import type { Dispatcher } from '../scheduling/dispatcher.js';
import { dispatcherOf } from '../scheduling/dispatcher.js';
import { Request } from '../session/request.js';
import type { EncodeContext } from '../values/encode-context.js';
import { handleOf } from '../values/handle-state.js';
import type { CallPlans } from './call-plan.js';
import type { ChosenOverload } from './choose-overload.js';
import { ambiguityError, chooseOverload } from './choose-overload.js';
import { addOutputs } from './encode-arguments.js';
import { chain, createPending } from './pending.js';
import { PendingState } from './pending-state.js';
import { optionsOf } from './view.js';

/** Everything about a call but the member and its arguments: which client makes it, and on what. */
export interface Caller {
  readonly client: Dispatcher;
  readonly options?: CallOptions;
  /** The handle that it is made on. */
  readonly receiver?: object;
  /** The class that a static member is reached through, which supplies its generic arguments. */
  readonly through?: TypeRef;
  /** The type arguments of a generic method, if they were given with `$of`. */
  readonly typeArguments?: TypeRef[];
  /** The part of native memory that a memory operation acts on. */
  readonly memory?: Memory;
}

/** The caller for a method of a handle. Throws if the method was taken off its object. */
export function callerOn(receiver: unknown, member: string): Caller & { receiver: object } {
  const state = handleOf(receiver);
  if (state) {
    return {
      client: dispatcherOf(state),
      options: optionsOf(receiver),
      receiver: receiver as object,
    };
  }
  const message = `${member} was called without its object. Write \`(…args) => object.${member}(…args)\`.`;
  throw new OutriggerError('invalid_argument', message, { member });
}

/**
 * Calls the first overload that the arguments fit. It never throws: it returns a promise, or a
 * pending object if the result may be a handle.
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
  let plan = plans[0];
  let promise: Promise<unknown>;
  try {
    client.checkUsable(plan.name);
    const choice = chooseOverload(client, caller.receiver, plans, args, settled);
    plan = choice.plan;
    if (plan.ambiguousNames) throw ambiguityError(plan.name, plan.ambiguousNames);
    const [first, ...others] = pendingIn(choice.context);
    if (first) {
      const all = [first, ...others, ...(settled ?? [])] as const;
      return chain(plan.name, all, () => call(caller, plans, args, all), client);
    }
    promise = send(caller, choice);
  } catch (error) {
    promise = Promise.reject(error);
    // The caller may chain on the result, so the failure has to be a pending object too.
    if (plans.some(({ isChainable }) => isChainable)) plan = { ...plan, isChainable: true };
  }
  if (!plan.isChainable) return promise;
  const { name, signature } = plan;
  const state = new PendingState(client, name, options, signature.asynchronous, () => promise);
  return createPending(state);
}

/** The pending objects that the encoded arguments still wait for. */
function pendingIn({ attachments }: EncodeContext): PendingState[] {
  const found: PendingState[] = [];
  for (const attachment of attachments) {
    if (attachment.kind === 'pending') found.push(attachment.pending as PendingState);
  }
  return found;
}

/** Builds the request for the chosen overload, and submits it. */
function send(caller: Caller, { plan, context, values }: ChosenOverload): Promise<unknown> {
  const { client, receiver, through, typeArguments, memory } = caller;
  const member = plan.entry?.member;
  const target = receiver && !plan.extension ? context.use(receiver) : 0;
  const request = new Request(context, plan.operation, plan.entry?.index ?? 0, target, values);
  request.signature = plan.signature;
  request.call.memory = memory;
  if (typeArguments) request.call.memberArguments = typeArguments;
  if (through && member) {
    request.call.classArguments = argumentsAs(client.catalog, through, member.owner);
  }
  if (plan.outputs.length > 0 || plan.codes.length > 0) {
    request.buildResult = addOutputs(plan, values, context);
  }
  request.isThreadSafe = member?.threadSafe ?? false;
  return client.submit(request, caller.options);
}
