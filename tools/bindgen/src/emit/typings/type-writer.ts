import type { Catalog } from '#client';
import type { CallStyle } from '../javascript/call-style.js';
import type { TypeNames } from './type-names.js';
import type { UseSite } from './use-site.js';

/**
 * The alternatives of a union. They are kept apart so that a larger union can drop repeats and put
 * `null` last.
 */
export type Union = readonly string[];

/**
 * Writes the contract's types as TypeScript. Argument types and result types contain each other,
 * because a callback's parameters are written as results are. So each reaches the other through
 * this interface.
 */
export interface TypeWriter {
  readonly catalog: Catalog;
  readonly names: TypeNames;
  /** Which of a binding's two modules is being typed. */
  readonly style: CallStyle;
  /** Whether the library is C or C++, as opposed to .NET. */
  readonly native: boolean;
  /** The type of a value that comes from the library. */
  resultType(type: number, site: UseSite): Union;
  /** The type of a value that goes to the library. It is usually wider than the result type. */
  argumentType(type: number, site: UseSite): Union;
  /**
   * The type as an argument of a generic class. It is the result type, except that a number records
   * which typed array holds it.
   */
  typeArgument(type: number, site: UseSite): Union;
}

/** Writes a union, without repeats and with `null` last. */
export function unionText(union: Union): string {
  if (union.includes('unknown')) return 'unknown';
  const distinct = [...new Set(union)];
  return distinct.sort((a, b) => Number(a === 'null') - Number(b === 'null')).join(' | ') || 'never';
}

/** Writes an array type, with parentheses around the element where they are needed. */
export function arrayOf(union: Union): string {
  const element = unionText(union);
  return /^readonly | \| /.test(element) ? `(${element})[]` : `${element}[]`;
}

/** Returns the items if the condition holds, for spreading into a list. */
export function when(condition: unknown, ...items: string[]): string[] {
  return condition ? items : [];
}
