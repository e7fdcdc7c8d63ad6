import type { ValueHint } from '../config/native-hints-schema.js';

/** Hints, by the index of the parameter or the field that each is for. */
export type IndexedHints = ReadonlyMap<number, ValueHint>;

/** The hints that were applied to one signature. Inference never overrides them. */
export interface Hinted {
  readonly parameters: IndexedHints;
  readonly result: ValueHint | undefined;
}
