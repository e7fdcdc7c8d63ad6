// Sends a chained call before the results that it uses have arrived. See `Link` in `host.proto`.
//
// The call is prepared with stand-ins for those results. Each has the types that the same member's last
// result had, so the same member and overload are chosen as would be for the real object. The host checks
// the guess, and runs nothing on a wrong one.
import type { CallOptions } from '../api/options.js';
import type { Link } from '../generated/outrigger/v1/host.js';
import type { Dispatcher } from '../scheduling/dispatcher.js';
import type { Session } from '../session/session.js';
import type { Attachment } from '../values/encode-context.js';
import type { CallPlans } from './call-plan.js';
import type { Caller } from './caller.js';
import { chooseOverload } from './choose-overload.js';
import { createRequest } from './create-request.js';
import type { PendingState, SentCall } from './pending-state.js';

/** Added to a call's id, this is the id that stands for its result. */
const LINKED_IDS = 2 ** 52;

/** A call that has not been made. */
export interface PlannedCall {
  readonly caller: Caller;
  readonly plans: CallPlans;
  readonly args: readonly unknown[];
}

/**
 * Says what call a chained member stands for, given the `value` of each pending object that it uses.
 * Returns undefined if it is anything but one call. It must have no effect.
 */
export type PlanCall = () => PlannedCall | undefined;

/** A linked call that is ready to be sent. */
export interface PreparedLink extends SentCall {
  readonly options?: CallOptions;
}

/**
 * Prepares a linked call, and sends nothing. Returns undefined if the call has to wait for its
 * dependencies instead.
 */
export function prepareLink(
  client: Dispatcher,
  dependencies: readonly PendingState[],
  planCall: PlanCall,
): PreparedLink | undefined {
  const { session } = client.supervisor;
  if (!session?.welcome?.takesLinks) return undefined;
  if (!dependencies.every((dependency) => dependency.hasArrived || canBeGuessed(dependency, session))) {
    return undefined;
  }
  const awaited = dependencies.some(hasArrived) ? dependencies.filter((each) => !hasArrived(each)) : dependencies;
  const links = awaited.map((dependency): Link => {
    const { request, plan } = dependency.source as SentCall;
    const link = { call: request.call.id, types: plan.lastResult.types as Link['types'] };
    dependency.value = session.handles.standIn(LINKED_IDS + link.call, link.types);
    return link;
  });
  const prepared = prepare(client, planCall, dependencies);
  for (const dependency of awaited) {
    dependency.value = undefined;
    if (prepared) dependency.source?.request.addLinked(prepared.request);
  }
  if (prepared) prepared.request.call.links = links;
  return prepared;
}

function hasArrived(dependency: PendingState): boolean {
  return dependency.hasArrived;
}

/** Whether a result comes from a call that the host will have answered before it starts the next. */
function canBeGuessed({ source }: PendingState, session: Session): boolean {
  if (!source?.plan.lastResult.types) return false;
  const { request, plan } = source;
  const isUnderWay = request.session === session && !request.settled && !request.thrown;
  return isUnderWay && !request.isThreadSafe && !plan.signature.asynchronous;
}

function prepare(
  client: Dispatcher,
  planCall: PlanCall,
  dependencies: readonly PendingState[],
): PreparedLink | undefined {
  try {
    const planned = planCall();
    if (!planned || planned.caller.client !== client || planned.caller.options?.signal?.aborted) return undefined;
    const { caller, plans, args } = planned;
    const choice = chooseOverload(client, caller.receiver, plans, args, dependencies);
    const { plan, context } = choice;
    if (plan.ambiguousNames || plan.entry?.member.threadSafe || !context.attachments.every(canBeSentTwice)) {
      return undefined;
    }
    return { plan, request: createRequest(caller, choice), options: caller.options };
  } catch {
    // The real results may fit. If they do not, the call fails in the same way when they have arrived.
    return undefined;
  }
}

/** After a wrong guess the call is made again. A sink can only be used once, and a blob is too costly. */
function canBeSentTwice({ kind }: Attachment): boolean {
  return kind !== 'pending' && kind !== 'sink' && kind !== 'blob';
}
