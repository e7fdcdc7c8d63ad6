import type { Catalog, Entry } from '../contract/catalog.js';
import type { Conversions } from '../contract/exact-overloads.js';
import { outputsOf, type Placed, visibleParameters } from '../contract/parameters.js';
import { type Member, Parameter, Primitive, Signature } from '../generated/outrigger/v1/contract.js';
import { Operation } from '../generated/outrigger/v1/host.js';

/** One way to make a call, worked out once. */
export interface Plan {
  readonly operation: Operation;
  /** The member, if the operation has one. */
  readonly entry?: Entry;
  /** The full name, for messages. */
  readonly name: string;
  readonly signature: Signature;
  /** The receiver is passed as the first argument. */
  readonly extension: boolean;
  readonly visible: readonly Placed[];
  readonly outputs: readonly Placed[];
  readonly reportsErrno: boolean;
  /** The fewest and the most arguments. */
  readonly arity: readonly [number, number];
  /** The result may be a handle, so the call gives a pending object. */
  readonly chains: boolean;
  /** If other overloads take the very same arguments, the names of all. The caller must then pick one. */
  readonly rivals?: readonly string[];
  /** The conversions that it leaves to other overloads. */
  readonly needless?: Conversions;
}

export function planCall(catalog: Catalog, entry: Entry, extension = false): Plan {
  return { ...planMember(catalog, entry, Operation.UNSPECIFIED, entry.member.signature), extension };
}

export function planGet(catalog: Catalog, entry: Entry): Plan {
  return planMember(catalog, entry, Operation.GET, Signature.fromPartial({ result: entry.member.signature?.result }));
}

export function planSet(catalog: Catalog, entry: Entry): Plan {
  const { setterType, signature } = entry.member;
  return planMember(catalog, entry, Operation.SET, takesOne(setterType || (signature?.result ?? 0)));
}

export function planOperation(
  catalog: Catalog,
  name: string,
  operation: Operation,
  signature: Signature,
  member?: Member,
): Plan {
  const visible = visibleParameters(signature);
  const outputs = outputsOf(signature);
  const reportsErrno = member?.capturesErrno === true && !member.check;
  const required = visible.findLastIndex(({ parameter }) => !parameter.optional && !parameter.rest) + 1;
  const unbounded = signature.open || visible.at(-1)?.parameter.rest;
  return {
    operation,
    name,
    signature,
    extension: false,
    visible,
    outputs,
    reportsErrno,
    arity: [required, unbounded ? Number.POSITIVE_INFINITY : visible.length],
    chains: outputs.length === 0 && !reportsErrno && mayBeHandle(catalog, signature.result),
  };
}

/** The signature of something that takes one `value` and gives nothing. */
export function takesOne(type: number): Signature {
  return Signature.fromPartial({ parameters: [Parameter.fromPartial({ name: 'value', type })] });
}

function planMember(catalog: Catalog, entry: Entry, operation: Operation, signature = Signature.create()): Plan {
  const name = catalog.pathOf(entry.member).join('.');
  return { ...planOperation(catalog, name, operation, signature, entry.member), entry };
}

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
