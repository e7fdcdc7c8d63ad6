import type { Contender } from '../definitions/contenders.js';
import type { Row } from '../definitions/rows.js';

/** One host's figures: for each row and contender, one from each round. */
export class Samples {
  readonly #values = new Map<Row, Map<Contender, number[]>>();

  /** The rows that have a figure, in the order that they were measured. */
  get rows(): Row[] {
    return [...this.#values.keys()];
  }

  add(row: Row, contender: Contender, value: number): void {
    const byContender = this.#values.get(row) ?? new Map<Contender, number[]>();
    byContender.set(contender, [...this.of(row, contender), value]);
    this.#values.set(row, byContender);
  }

  of(row: Row, contender: Contender): readonly number[] {
    return this.#values.get(row)?.get(contender) ?? [];
  }
}
