import type { Catalog, Entry } from '../contract/catalog.js';
import type { Conversions } from '../contract/exact-overloads.js';
import {
  type CapturedCode,
  outputsOf,
  type Placed,
  reportedCodes,
  visibleParameters,
  withLengths,
} from '../contract/parameters.js';
import { type Member, Parameter, Primitive, Signature } from '../generated/outrigger/v1/contract.js';
import { Operation } from '../generated/outrigger/v1/host.js';
import type { TypeRef } from '../generated/outrigger/v1/value.js';

/**
 * What is needed to call one overload or to run one operation. It is worked out from the contract
 * once, so that each call only has to encode its arguments.
 */
export interface CallPlan {
  readonly operation: Operation;
  /** The member, if the operation has one. */
  readonly entry?: Entry;
  /** The full name, for messages. */
  readonly name: string;
  readonly signature: Signature;
  /** Whether it is an extension method, whose receiver is passed as the first argument. */
  readonly extension: boolean;
  /** The parameters that the caller passes. */
  readonly visible: readonly Placed[];
  /** The parameters that come back in the result object. */
  readonly outputs: readonly Placed[];
  /** The error codes that the result object includes. */
  readonly codes: readonly CapturedCode[];
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  /** Whether the result may be a handle, so that the call returns a pending object. */
  readonly isChainable: boolean;
  /** The types of its last result, if that was a handle. They are the guess for the next. */
  readonly lastResult: { types?: readonly TypeRef[] };
  /**
   * If other overloads take the very same arguments, the names of them all. The caller must then
   * pick one by name.
   */
  readonly ambiguousNames?: readonly string[];
  /** The conversions that this overload skips, since another takes those types as they are. */
  readonly skippedConversions?: Conversions;
  /** The same call as the library's manual writes it, if that has lengths which this one leaves out. */
  readonly withLengths?: Pick<CallPlan, 'visible' | 'arity'>;
}

/** A member's overloads, in the order in which to try them. */
export type CallPlans = readonly [CallPlan, ...CallPlan[]];

/** The plan for calling a function, a method or a constructor. */
export function planCall(catalog: Catalog, entry: Entry, extension = false): CallPlan {
  return {
    ...planMember(catalog, entry, Operation.UNSPECIFIED, entry.member.signature),
    extension,
  };
}

/** The plan for reading a property or a variable. */
export function planGet(catalog: Catalog, entry: Entry): CallPlan {
  return planMember(catalog, entry, Operation.GET, Signature.fromPartial({ result: entry.member.signature?.result }));
}

/** The plan for writing a property or a variable. */
export function planSet(catalog: Catalog, entry: Entry): CallPlan {
  const { setterType, signature } = entry.member;
  return planMember(catalog, entry, Operation.SET, takesOne(setterType || (signature?.result ?? 0)));
}

/** The plan for any operation that has this signature. */
export function planOperation(
  catalog: Catalog,
  name: string,
  operation: Operation,
  signature: Signature,
  member?: Member,
): CallPlan {
  const visible = visibleParameters(signature);
  const codes = reportedCodes(member);
  const outputs = outputsOf(signature, codes);
  const full = withLengths(catalog, signature);
  return {
    operation,
    name,
    signature,
    extension: false,
    visible,
    outputs,
    codes,
    arity: arityOf(signature),
    withLengths: full && { visible: visibleParameters(full), arity: arityOf(full) },
    isChainable: outputs.length === 0 && codes.length === 0 && mayBeHandle(catalog, signature.result),
    lastResult: { types: undefined },
  };
}

function arityOf(signature: Signature): CallPlan['arity'] {
  const visible = visibleParameters(signature);
  const required = visible.findLastIndex(({ parameter }) => !parameter.optional && !parameter.rest) + 1;
  const unbounded = signature.open || visible.at(-1)?.parameter.rest;
  return [required, unbounded ? Number.POSITIVE_INFINITY : visible.length];
}

/** The signature of something that takes one `value` and gives nothing. */
export function takesOne(type: number): Signature {
  return Signature.fromPartial({ parameters: [Parameter.fromPartial({ name: 'value', type })] });
}

function planMember(catalog: Catalog, entry: Entry, operation: Operation, signature = Signature.create()): CallPlan {
  const name = catalog.pathOf(entry.member).join('.');
  return { ...planOperation(catalog, name, operation, signature, entry.member), entry };
}

/** Whether a value of this type may arrive as a handle. */
export function mayBeHandle(catalog: Catalog, type: number): boolean {
  const kind = catalog.kind(type);
  switch (kind.$case) {
    case 'pointer':
    case 'variable':
      return true;
    case 'primitive':
      return kind.value === Primitive.ANY;
    case 'optional':
      return mayBeHandle(catalog, kind.value.value);
    case 'choice':
      return kind.value.alternatives.some((alternative) => mayBeHandle(catalog, alternative));
    default:
      return catalog.classOf(type)?.plain === false;
  }
}
