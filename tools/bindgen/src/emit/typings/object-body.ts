import { block } from '../javascript/syntax.js';

/**
 * Collects the lines of an object type. A key can be declared only once, so the first declaration
 * of it wins.
 */
export class ObjectBody {
  readonly #lines = new Map<string, readonly string[]>();
  readonly #propertyTable: string[] = [];

  /** `tableEntry` is the key's line in the table of properties, which only `sync.d.ts` has. */
  add(key: string, lines: readonly string[], tableEntry?: string): void {
    if (this.#lines.has(key)) return;
    this.#lines.set(key, lines);
    if (tableEntry) this.#propertyTable.push(tableEntry);
  }

  lines(): string[] {
    const declared = [...this.#lines.values()].flat();
    if (this.#propertyTable.length === 0) return declared;
    return [...declared, ...block('readonly [$properties]: {', this.#propertyTable, '};')];
  }
}
