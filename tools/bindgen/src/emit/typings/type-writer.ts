import type { Catalog } from '#client';
import type { TypeNames } from './type-names.js';
import type { UseSite } from './use-site.js';

/** The alternatives of a union. They are kept apart so that a larger union can drop repeats and put `null` last. */
export type Union = readonly string[];

/** Writes the contract's types as TypeScript. The forms refer to each other through this, as callbacks swap them. */
export interface TypeWriter {
  readonly catalog: Catalog;
  readonly names: TypeNames;
  readonly native: boolean;
  /** What the library gives. */
  resultType(type: number, site: UseSite): Union;
  /** All that the library takes. */
  argumentType(type: number, site: UseSite): Union;
  /** As the argument of a generic class: like `out`, but a number remembers its typed array. */
  typeArgument(type: number, site: UseSite): Union;
}

export function unionText(union: Union): string {
  if (union.includes('unknown')) return 'unknown';
  const distinct = [...new Set(union)];
  return distinct.sort((a, b) => Number(a === 'null') - Number(b === 'null')).join(' | ') || 'never';
}

export function arrayOf(union: Union): string {
  const element = unionText(union);
  return /^readonly | \| /.test(element) ? `(${element})[]` : `${element}[]`;
}

export function when(condition: unknown, ...items: string[]): string[] {
  return condition ? items : [];
}
