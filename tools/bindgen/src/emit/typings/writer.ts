import type { Catalog } from '#client';
import type { Site } from './site.js';
import type { TypeNames } from './type-names.js';

/** The alternatives of a union. They are kept apart so that a larger union can drop repeats and put `null` last. */
export type Union = readonly string[];

/** Writes the contract's types as TypeScript. The forms refer to each other through this, as callbacks swap them. */
export interface Writer {
  readonly catalog: Catalog;
  readonly names: TypeNames;
  readonly native: boolean;
  /** What the library gives. */
  out(type: number, site: Site): Union;
  /** All that the library takes. */
  in(type: number, site: Site): Union;
  /** As the argument of a generic class: like `out`, but a number remembers its typed array. */
  argument(type: number, site: Site): Union;
}

export function joined(union: Union): string {
  if (union.includes('unknown')) return 'unknown';
  const distinct = [...new Set(union)];
  return distinct.sort((a, b) => Number(a === 'null') - Number(b === 'null')).join(' | ') || 'never';
}

export function arrayOf(union: Union): string {
  const element = joined(union);
  return /^readonly | \| /.test(element) ? `(${element})[]` : `${element}[]`;
}

export function when(condition: unknown, ...items: string[]): string[] {
  return condition ? items : [];
}
