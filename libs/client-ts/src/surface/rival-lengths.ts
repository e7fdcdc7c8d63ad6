import type { Catalog } from '../contract/catalog.js';
import { describeParameters } from '../contract/describe-type.js';
import { Role } from '../generated/outrigger/v1/contract.js';
import { handleOf } from '../values/handle-state.js';
import type { CallPlan } from './call-plan.js';

/**
 * How the numbers that a call with lengths takes for those compare with their arrays. `'all'` says
 * that each is exactly its array's length, and `'part'` that each could be a length.
 */
export type LengthFit = 'all' | 'part' | 'none';

/** `plan` is the form of a call that takes its lengths, and `args` fit it. */
export function fitOfLengths(catalog: Catalog, plan: CallPlan, args: readonly unknown[]): LengthFit {
  const argumentFor = (index: number) => args[plan.visible.findIndex((each) => each.index === index)];
  let fit: LengthFit = 'all';
  for (const { index, parameter } of plan.visible) {
    const kind = catalog.kind(parameter.type);
    if (kind.$case !== 'text' && kind.$case !== 'sequence') continue;
    const source = kind.value.length?.source;
    if (source?.$case !== 'parameter' || plan.signature.parameters[source.value]?.role !== Role.LENGTH) continue;
    const stated = Number(argumentFor(source.value));
    const unitSize = kind.$case === 'text' ? kind.value.unitSize : 1;
    const actual = lengthOf(argumentFor(index), unitSize, kind.$case === 'sequence' && kind.value.element === 0);
    if (stated < 0 || stated > (actual ?? Number.POSITIVE_INFINITY)) return 'none';
    if (stated !== actual) fit = 'part';
  }
  return fit;
}

/** The warning for a call that fits both a form without its lengths and one with them. */
export function rivalWarning(catalog: Catalog, chosen: CallPlan, other: CallPlan): string {
  const form = ({ signature, visible }: CallPlan) => `(${describeParameters(catalog, signature, visible)})`;
  const overloads = [chosen, other].map(({ entry }) => entry?.member.overload);
  const remedy =
    overloads[0] === overloads[1]
      ? "give the array's parameter the hint 'pointer', which keeps its length in the signature"
      : `call the overload by its name: ['${overloads.join("'] or ['")}']`;
  return `${chosen.name}: a call fits both ${form(chosen)} and ${form(other)}, and ran as the first. To be sure, ${remedy}.`;
}

/** A value's count of elements, or of code units of this size. Untyped memory `isBytes`, whatever it is given. */
function lengthOf(value: unknown, unitSize: number, isBytes: boolean): number | undefined {
  if (handleOf(value)) return undefined;
  if (typeof value === 'string' && unitSize === 4) return [...value].length;
  if (typeof value === 'string') return unitSize === 2 ? value.length : Buffer.byteLength(value);
  const { length, byteLength } = (value ?? {}) as { length?: number; byteLength?: number };
  return (isBytes ? byteLength : length) ?? byteLength ?? 0;
}
