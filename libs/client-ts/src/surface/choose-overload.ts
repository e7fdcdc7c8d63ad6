import { OutriggerError } from '../api/outrigger-error.js';
import type { Catalog } from '../contract/catalog.js';
import { describeParameters } from '../contract/describe-type.js';
import { warnOnce } from '../event-loop/warn-once.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import type { EncodingClient } from '../values/encode-context.js';
import { EncodeContext } from '../values/encode-context.js';
import { showValue } from '../values/mismatch.js';
import type { PendingValue } from '../values/pending-value.js';
import type { CallPlan, CallPlans } from './call-plan.js';
import type { ArgumentMismatch } from './encode-arguments.js';
import { encodeArguments } from './encode-arguments.js';
import { fitOfLengths, rivalWarning } from './rival-lengths.js';

/** The overload that a call runs, with the arguments encoded for it. */
export interface ChosenOverload {
  readonly plan: CallPlan;
  readonly context: EncodeContext;
  readonly values: Value[];
}

/** An overload that was tried, and the argument that did not fit it. */
type Rejection = [CallPlan, ArgumentMismatch];

const NO_PLANS: readonly CallPlan[] = [];

/** An error message lists no more overloads than this. */
const LISTED_OVERLOADS = 12;

/**
 * Finds the first overload that the arguments fit, by encoding them for each in turn. Throws if
 * none fits. The forms that leave lengths out come first, and then those that take them.
 */
export function chooseOverload(
  client: EncodingClient,
  receiver: object | undefined,
  plans: CallPlans,
  args: readonly unknown[],
  settled?: readonly PendingValue[],
): ChosenOverload {
  const rejections: Rejection[] = [];
  const short = firstThatFits(client, receiver, plans, args, settled, rejections);
  const fullPlans = plansWithLengths(plans);
  if (short && (fullPlans === NO_PLANS || !fullPlans.some((plan) => fitsArity(plan, args)))) return short;
  const full = firstThatFits(client, receiver, fullPlans, args, settled, rejections);
  const chosen = short && full ? settleRivals(client.catalog, short, full, receiver, args) : (short ?? full);
  if (!chosen) throw noOverloadError(client.catalog, [...plans, ...fullPlans], args, rejections);
  if (chosen === full && !client.takesLengths) {
    const member = chosen.plan.name;
    const message = `${member}: the host is of an older release, and cannot be given this length. Upgrade it, or leave the length out.`;
    throw new OutriggerError('unavailable', message, { member });
  }
  return chosen;
}

/**
 * With several candidates there are two rounds. The first is strict. The second also accepts what
 * fits only loosely, such as a sentinel for a pointer.
 */
function firstThatFits(
  client: EncodingClient,
  receiver: object | undefined,
  plans: readonly CallPlan[],
  args: readonly unknown[],
  settled: readonly PendingValue[] | undefined,
  rejections: Rejection[],
): ChosenOverload | undefined {
  const candidates = plans.length === 1 ? plans : plans.filter((plan) => fitsArity(plan, args));
  for (let strict = candidates.length > 1; ; strict = false) {
    for (const plan of candidates) {
      if (!fitsArity(plan, args)) continue;
      const context = new EncodeContext(client, plan.name);
      context.strict = strict;
      context.settled = settled;
      const values = encodeArguments(plan, plan.extension ? [receiver, ...args] : args, context);
      if (Array.isArray(values)) return { plan, context, values };
      if (!strict) rejections.push([plan, values]);
    }
    if (!strict) return undefined;
  }
}

const fullPlansOf = new WeakMap<CallPlans, readonly CallPlan[]>();

function plansWithLengths(plans: CallPlans): readonly CallPlan[] {
  if (plans.length === 1 && !plans[0].withLengths) return NO_PLANS;
  let full = fullPlansOf.get(plans);
  if (!full) {
    full = plans.flatMap((plan) =>
      plan.withLengths ? { ...plan, ...plan.withLengths, skippedConversions: undefined } : [],
    );
    if (full.length === 0) full = NO_PLANS;
    fullPlansOf.set(plans, full);
  }
  return full;
}

/**
 * Decides a call such as `load(bytes, 5)`, in which the number may be the length or a later
 * parameter. It is the length only if it is exactly that. If it could be either, there is a warning.
 */
function settleRivals(
  catalog: Catalog,
  short: ChosenOverload,
  full: ChosenOverload,
  receiver: object | undefined,
  args: readonly unknown[],
): ChosenOverload {
  const fit = fitOfLengths(catalog, full.plan, full.plan.extension ? [receiver, ...args] : args);
  if (fit === 'none') return short;
  const [chosen, other] = fit === 'all' ? [full, short] : [short, full];
  warnOnce(rivalWarning(catalog, chosen.plan, other.plan));
  return chosen;
}

/** The error for overloads that no argument can tell apart. */
export function ambiguityError(member: string, overloads: readonly string[]): OutriggerError {
  const names = formatList(overloads.map((name) => `['${name}']`));
  const message = `${member}: these overloads differ only in their result. Call one by its name:${names}`;
  return new OutriggerError('invalid_argument', message, { member });
}

function fitsArity({ arity, extension }: CallPlan, args: readonly unknown[]): boolean {
  const count = args.length + (extension ? 1 : 0);
  return count >= arity[0] && count <= arity[1];
}

/** Says why each overload was rejected. With no rejections, none took this number of arguments. */
function noOverloadError(
  catalog: Catalog,
  plans: CallPlans,
  args: readonly unknown[],
  rejections: Rejection[],
): OutriggerError {
  const [first] = rejections;
  if (first && rejections.length === 1) {
    const [plan, { mismatch, parameter }] = first;
    return mismatch.toError(plan.name, parameter);
  }
  const member = plans[0].name;
  const parametersOf = (plan: CallPlan): string => `(${describeParameters(catalog, plan.signature, plan.visible)})`;
  const errorWith = (problem: string, lines: string[]): OutriggerError => {
    const message = `${member}: ${problem}:${formatList([...new Set(lines)])}`;
    return new OutriggerError('invalid_argument', message, {
      member,
      parameter: first?.[1].parameter,
      expected: plans.map(parametersOf).join(' or '),
    });
  };
  if (!first) {
    const given = args.length === 1 ? '1 argument was' : `${args.length} arguments were`;
    return errorWith(`${given} given, and it takes`, plans.map(parametersOf));
  }
  const reasons = rejections.map(([plan, { parameter, mismatch }]) => {
    return `${parametersOf(plan)}: ${mismatch.describe(parameter)}`;
  });
  return errorWith(`no overload takes (${args.map(showValue).join(', ')})`, reasons);
}

/** Ends a message with a list: one item on the same line, or several on lines of their own. */
function formatList(lines: readonly string[]): string {
  const shown = lines.slice(0, LISTED_OVERLOADS);
  if (lines.length > LISTED_OVERLOADS) shown.push('…');
  const start = lines.length > 1 ? '\n  ' : ' ';
  return start + shown.join('\n  ');
}
