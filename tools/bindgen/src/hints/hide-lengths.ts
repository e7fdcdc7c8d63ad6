import { type Length, Role, type Signature, Storage } from '#client';
import { integerTargetOf } from '../contract/type-queries.js';
import type { TypeTable } from '../contract/type-table.js';

/**
 * Hides each length parameter that the host can fill in or read from a hinted array or text. A
 * length that has a hint of its own stays visible.
 */
export function hideLengths({ parameters, result }: Signature, hinted: ReadonlySet<number>, types: TypeTable): void {
  const values = [...hinted].map((index) => {
    const type = parameters[index]?.type ?? 0;
    const kind = types.at(type);
    return kind.$case === 'cell' ? { type: kind.value.target, isOutput: true } : { type, isOutput: false };
  });
  for (const { type, isOutput } of [...values, { type: result, isOutput: true }]) {
    const index = counterOf(types, type);
    const counter = index === undefined || hinted.has(index) ? undefined : parameters[index];
    if (!counter) continue;
    const target = integerTargetOf(types, counter.type);
    // The length of an output that is passed by value says how much the caller wants, so only the
    // caller can give it.
    if (isOutput && target === undefined) continue;
    counter.role = Role.LENGTH;
    if (target !== undefined) counter.type = types.add({ $case: 'cell', value: { target } });
  }
}

/** The index of the parameter that holds a copied value's length, if it means nothing else. */
function counterOf(types: TypeTable, type: number): number | undefined {
  const kind = types.at(type);
  if (kind.$case !== 'text' && kind.$case !== 'sequence') return undefined;
  const declared = parameterOf(kind.value.length);
  if (kind.value.storage === Storage.POINTER) return declared;
  const used = kind.$case === 'sequence' ? parameterOf(kind.value.used) : undefined;
  return used === declared ? undefined : used;
}

/** The parameter that a length comes from, unless a factor or an offset is involved too. */
function parameterOf(length: Length | undefined): number | undefined {
  const isAlone = length?.factorParameter === undefined && length?.offsetParameter === undefined;
  return isAlone && length?.source?.$case === 'parameter' ? length.source.value : undefined;
}
