import type { CallingConvention } from '#client';
import type { Hints } from '../config/native-hints-schema.js';
import { matcher } from '../names/pattern.js';
import { CONVENTIONS } from '../target/conventions.js';
import { patternsFirst } from './hint-signature.js';

/**
 * Returns a function that looks up a function's `convention` hint. The reader needs this hint before
 * the others are applied, because it can decide whether a function is bound at all.
 */
export function conventionHints(
  hints: NonNullable<Hints['functions']>,
): (name: string) => CallingConvention | undefined {
  const rules = patternsFirst(hints).flatMap(([key, { convention }]) =>
    convention ? [{ matches: matcher([key]), convention: CONVENTIONS[convention] }] : [],
  );
  return (name) => rules.findLast(({ matches }) => matches(name))?.convention;
}
