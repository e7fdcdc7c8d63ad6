import { OutriggerError } from '../api/outrigger-error.js';
import type { Catalog } from '../contract/catalog.js';
import { describeParameters } from '../contract/describe-type.js';
import type { Value } from '../generated/outrigger/v1/value.js';
import type { EncodingClient } from '../values/encode-context.js';
import { EncodeContext } from '../values/encode-context.js';
import { showValue } from '../values/mismatch.js';
import type { PendingValue } from '../values/pending-value.js';
import type { CallPlan, CallPlans } from './call-plan.js';
import type { ArgumentMismatch } from './encode-arguments.js';
import { encodeArguments } from './encode-arguments.js';

/** The overload that a call runs, with the arguments encoded for it. */
export interface ChosenOverload {
  readonly plan: CallPlan;
  readonly context: EncodeContext;
  readonly values: Value[];
}

/** An overload that was tried, and the argument that did not fit it. */
type Rejection = [CallPlan, ArgumentMismatch];

/** An error message lists no more overloads than this. */
const LISTED_OVERLOADS = 12;

/**
 * Finds the first overload that the arguments fit, by encoding them for each in turn. Throws if
 * none fits.
 *
 * With several candidates there are two rounds. The first is strict. The second also accepts what
 * fits only loosely, such as a sentinel for a pointer.
 */
export function chooseOverload(
  client: EncodingClient,
  receiver: object | undefined,
  plans: CallPlans,
  args: readonly unknown[],
  settled?: readonly PendingValue[],
): ChosenOverload {
  const rejections: Rejection[] = [];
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
    if (!strict) throw noOverloadError(client.catalog, plans, args, rejections);
  }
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
  const parametersOf = (plan: CallPlan): string => `(${describeParameters(catalog, plan.signature)})`;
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
