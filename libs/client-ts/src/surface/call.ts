import type { CallOptions } from '../api/options.js';
import { OutriggerError } from '../api/outrigger-error.js';
import type { Dispatcher } from '../client/dispatcher.js';
import { describeParameters } from '../contract/describe-type.js';
import { argumentsAs } from '../contract/generic-arguments.js';
import type { Memory } from '../generated/outrigger/v1/host.js';
import type { TypeRef, Value } from '../generated/outrigger/v1/value.js';
import { handleOf } from '../session/handle-state.js';
import { Request } from '../session/request.js';
import { showValue } from '../values/mismatch.js';
import { Outgoing } from '../values/outgoing.js';
import { addOutputs, encodeArguments, type Misfit } from './encode-arguments.js';
import { chain, createPending } from './pending.js';
import { PendingState } from './pending-state.js';
import type { Plan } from './plan.js';
import { optionsOf } from './view.js';

/** Who makes a call, and on what. */
export interface Caller {
  readonly client: Dispatcher;
  readonly options?: CallOptions;
  /** The handle that it is made on. */
  readonly receiver?: object;
  /** The class that a static member is reached through. */
  readonly through?: TypeRef;
  readonly typeArguments?: TypeRef[];
  readonly memory?: Memory;
}

/** Overloads, in the order to try them. */
export type Plans = readonly [Plan, ...Plan[]];

/** The caller for a method of a handle. Throws if the method was taken off its object. */
export function callerOn(receiver: unknown, member: string): Caller & { receiver: object } {
  const state = handleOf(receiver);
  if (state) return { client: state.session.client, options: optionsOf(receiver), receiver: receiver as object };
  const message = `${member} was called without its object. Write \`(…args) => object.${member}(…args)\`.`;
  throw new OutriggerError('invalid_argument', message, { member });
}

/** Calls the first overload that the arguments fit. It never throws: it gives a promise or a pending object. */
export function call(
  caller: Caller,
  plans: Plans,
  args: readonly unknown[],
  settled?: readonly PendingState[],
): unknown {
  const { client, options } = caller;
  let plan = plans[0];
  let promise: Promise<unknown>;
  try {
    client.checkUsable(plan.name);
    const choice = choose(caller, plans, args, settled);
    plan = choice.plan;
    if (plan.rivals) throw ambiguous(plan.name, plan.rivals);
    const [need, ...others] = pendingIn(choice.outgoing);
    if (need) {
      const all = [need, ...others, ...(settled ?? [])] as const;
      return chain(plan.name, all, () => call(caller, plans, args, all), client);
    }
    promise = send(caller, choice);
  } catch (error) {
    promise = Promise.reject(error);
    if (plans.some(({ chains }) => chains)) plan = { ...plan, chains: true };
  }
  if (!plan.chains) return promise;
  return createPending(new PendingState(client, plan.name, options, plan.signature.asynchronous, () => promise));
}

interface Choice {
  readonly plan: Plan;
  readonly outgoing: Outgoing;
  readonly values: Value[];
}

function choose(caller: Caller, plans: Plans, args: readonly unknown[], settled?: readonly PendingState[]): Choice {
  const misfits: [Plan, Misfit][] = [];
  const candidates = plans.length === 1 ? plans : plans.filter((plan) => takes(plan, args));
  // The second round lets in what fits only loosely, such as a sentinel for a pointer.
  for (let choosing = candidates.length > 1; ; choosing = false) {
    for (const plan of candidates) {
      if (!takes(plan, args)) continue;
      const outgoing = new Outgoing(caller.client, plan.name);
      outgoing.choosing = choosing;
      outgoing.settled = settled;
      const values = encodeArguments(plan, plan.extension ? [caller.receiver, ...args] : args, outgoing);
      if (Array.isArray(values)) return { plan, outgoing, values };
      if (!choosing) misfits.push([plan, values]);
    }
    if (!choosing) throw noFit(caller, plans, args, misfits);
  }
}

function takes({ arity, extension }: Plan, args: readonly unknown[]): boolean {
  const count = args.length + (extension ? 1 : 0);
  return count >= arity[0] && count <= arity[1];
}

function pendingIn({ attachments }: Outgoing): PendingState[] {
  const found: PendingState[] = [];
  for (const attachment of attachments) if (attachment.kind === 'pending') found.push(attachment.pending);
  return found;
}

function send(caller: Caller, { plan, outgoing, values }: Choice): Promise<unknown> {
  const { client, receiver, through, typeArguments, memory } = caller;
  const member = plan.entry?.member;
  const target = receiver && !plan.extension ? outgoing.use(receiver) : 0;
  const request = new Request(outgoing, plan.operation, plan.entry?.index ?? 0, target, values);
  request.signature = plan.signature;
  request.call.memory = memory;
  if (typeArguments) request.call.memberArguments = typeArguments;
  if (through && member) request.call.classArguments = argumentsAs(client.catalog, through, member.owner);
  if (plan.outputs.length > 0 || plan.reportsErrno) request.shape = addOutputs(plan, values, outgoing);
  return client.submit(request, caller.options, member?.threadSafe);
}

const LISTED_OVERLOADS = 12;

function listed(lines: readonly string[]): string {
  const shown = lines.slice(0, LISTED_OVERLOADS).join('\n  ') + (lines.length > LISTED_OVERLOADS ? '\n  …' : '');
  return `${lines.length > 1 ? '\n  ' : ' '}${shown}`;
}

function ambiguous(member: string, overloads: readonly string[]): OutriggerError {
  const names = listed(overloads.map((name) => `['${name}']`));
  const message = `${member}: these overloads differ only in their result. Call one by its name:${names}`;
  return new OutriggerError('invalid_argument', message, { member });
}

function noFit({ client }: Caller, plans: Plans, args: readonly unknown[], misfits: [Plan, Misfit][]): OutriggerError {
  const [only] = misfits;
  if (only && misfits.length === 1) return only[1].mismatch.toError(only[0].name, only[1].parameter);
  const member = plans[0].name;
  const parameters = (plan: Plan): string => `(${describeParameters(client.catalog, plan.signature)})`;
  const lines = only
    ? misfits.map(([plan, { parameter, mismatch }]) => `${parameters(plan)}: ${mismatch.describe(parameter)}`)
    : plans.map(parameters);
  const problem = only
    ? `no overload takes (${args.map(showValue).join(', ')})`
    : `${args.length} ${args.length === 1 ? 'argument was' : 'arguments were'} given, and it takes`;
  return new OutriggerError('invalid_argument', `${member}: ${problem}:${listed([...new Set(lines)])}`, {
    member,
    parameter: only?.[1].parameter,
    expected: plans.map(parameters).join(' or '),
  });
}
