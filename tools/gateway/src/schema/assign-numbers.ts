import type { Numbering } from './history.js';
import type { Numbered, Reserved } from './schema.js';

/** Protobuf keeps these field numbers for itself. */
const INTERNAL = [19000, 19999] as const;

export interface Request {
  /** See `shapeOf`. */
  readonly shape: string;
  /** The number to take if it is free. Default: the lowest that is. */
  readonly wanted?: number;
}

/**
 * Numbers fields or enumerators. One that is unchanged keeps its number. A number that is no longer in use is
 * reserved, so an old caller's data can never be read as something else.
 */
export function assignNumbers<TItem extends { readonly name: string }>(
  items: readonly TItem[],
  past: Numbering,
  requestOf: (item: TItem) => Request,
): { items: Numbered<TItem>[]; reserved: Reserved } {
  const taken = new Set([...past.used.values()].map(({ number }) => number));
  const rangeWith = (number: number, ranges: Reserved['ranges']) =>
    ranges.find(([first, last]) => number >= first && number <= last);
  let lowest = 1;

  const numberOf = (item: TItem): number => {
    const { shape, wanted } = requestOf(item);
    const before = past.used.get(item.name);
    if (before?.shape === shape) return before.number;
    if (wanted !== undefined && !taken.has(wanted) && !rangeWith(wanted, past.reserved.ranges)) return wanted;
    for (;;) {
      const range = rangeWith(lowest, [INTERNAL, ...past.reserved.ranges]);
      if (!range && !taken.has(lowest)) return lowest;
      lowest = (range?.[1] ?? lowest) + 1;
    }
  };
  const numbered = items.map((item) => {
    const number = numberOf(item);
    taken.add(number);
    return { ...item, number };
  });

  const numbers = new Set(numbered.map(({ number }) => number));
  const names = new Set(items.map(({ name }) => name));
  const retired = [...past.used.values()].map(({ number }) => number).filter((number) => !numbers.has(number));
  const ranges = [...past.reserved.ranges, ...retired.map((number) => [number, number] as const)];
  return {
    items: numbered,
    reserved: {
      ranges: ranges.sort(([a], [b]) => a - b),
      names: [...past.reserved.names, ...past.used.keys()].filter((name) => !names.has(name)).sort(),
    },
  };
}
