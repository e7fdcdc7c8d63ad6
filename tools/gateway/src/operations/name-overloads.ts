import { groupBy } from '#client';
import type { Operation } from '../schema/schema.js';

/**
 * Of the calls that share a name, the first with the fewest required parameters keeps it. Each other adds as many of its
 * parameters' types as tell it from the rest.
 */
export function nameOverloads(operations: readonly Operation[]): Operation[] {
  const calls = operations.flatMap(({ name, takes }) => (takes ? [{ name, takes }] : []));
  const groups = groupBy(calls, ({ name }) => name);
  return operations.map((operation) => {
    const { name, takes } = operation;
    const overloads = (groups.get(name) ?? []).map((call) => call.takes);
    const [simplest] = overloads.toSorted((a, b) => a.length - b.length);
    if (!takes || takes === simplest) return operation;
    const shared = overloads.map((other) => (other === takes ? 0 : commonLength(takes, other)));
    return { ...operation, name: name + takes.slice(0, Math.max(...shared) + 1).join('') };
  });
}

function commonLength(a: readonly string[], b: readonly string[]): number {
  const difference = a.findIndex((word, index) => word !== b[index]);
  return difference < 0 ? a.length : difference;
}
