import type { Contender } from '../definitions/contenders.js';
import type { Row } from '../definitions/rows.js';

/** One row's figures: for each contender, one from each round. */
export class Samples {
  readonly #values = new Map<Contender, number[]>();

  constructor(readonly row: Row) {}

  add(contender: Contender, value: number): void {
    this.#values.set(contender, [...this.of(contender), value]);
  }

  of(contender: Contender): readonly number[] {
    return this.#values.get(contender) ?? [];
  }
}
