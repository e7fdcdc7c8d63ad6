import { type Length, Role, type Signature, Storage } from '#client';
import { integerTargetOf } from '../contract/type-queries.js';
import type { TypeTable } from '../contract/type-table.js';

/** Takes out of a signature each length that a hinted array or text makes needless, unless it has a hint of its own. */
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
    // Passed by value, it is how many the caller asks for, which nothing else tells.
    if (isOutput && target === undefined) continue;
    counter.role = Role.LENGTH;
    if (target !== undefined) counter.type = types.add({ $case: 'cell', value: { target } });
  }
}

/** The parameter that says how long a copied value is, and nothing more. */
function counterOf(types: TypeTable, type: number): number | undefined {
  const kind = types.at(type);
  if (kind.$case !== 'text' && kind.$case !== 'sequence') return undefined;
  const declared = parameterOf(kind.value.length);
  if (kind.value.storage === Storage.POINTER) return declared;
  const used = kind.$case === 'sequence' ? parameterOf(kind.value.used) : undefined;
  return used === declared ? undefined : used;
}

function parameterOf(length: Length | undefined): number | undefined {
  const isAlone = length?.factorParameter === undefined && length?.offsetParameter === undefined;
  return isAlone && length?.source?.$case === 'parameter' ? length.source.value : undefined;
}
