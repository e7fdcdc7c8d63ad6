import type { Catalog, Entry } from '../contract/catalog.js';
import { safeName } from '../contract/safe-name.js';
import { isPlainObject } from '../values/is-plain-object.js';
import { Mismatch } from '../values/mismatch.js';
import { type Caller, call } from './call.js';
import { type CallPlan, planGet, planSet } from './call-plan.js';
import { kindOf, unknownName } from './member-group.js';

/**
 * The properties, or variables, of an object or a scope. Several are read or written in one batch.
 */
export class Properties {
  readonly #catalog: Catalog;
  readonly #readable = new Map<string, Entry>();
  readonly #writable = new Map<string, Entry>();
  readonly #plans = new Map<string, CallPlan>();

  /** If two members have the same name, the earlier one hides the later. */
  constructor(catalog: Catalog, entries: readonly Entry[]) {
    this.#catalog = catalog;
    for (const entry of entries.filter((entry) => kindOf(entry) === 'property').reverse()) {
      const { name, readOnly, writeOnly } = entry.member;
      if (!writeOnly) this.#readable.set(safeName(name), entry);
      if (!readOnly) this.#writable.set(safeName(name), entry);
    }
  }

  get readableNames(): string[] {
    return [...this.#readable.keys()].reverse();
  }

  has(name: string): boolean {
    return this.#readable.has(name) || this.#writable.has(name);
  }

  /** Reads one property. The result is a promise or a pending object. */
  read(caller: Caller, name: string): unknown {
    const entry = this.#readable.get(name);
    if (!entry) return Promise.reject(unknownName('$get', name, this.readableNames));
    const plan = this.#plans.get(name) ?? planGet(this.#catalog, entry);
    this.#plans.set(name, plan);
    return call(caller, [plan], []);
  }

  async readAll(caller: Caller, names: readonly string[]): Promise<object> {
    const values = await Promise.all(names.map((name) => this.read(caller, name)));
    return Object.fromEntries(names.map((name, index) => [name, values[index]]));
  }

  /** Writes in the object's order. A wrong name is found before anything is written. */
  async writeAll(caller: Caller, values: unknown): Promise<void> {
    if (!isPlainObject(values)) throw new Mismatch('an object', values).toError('$set', 'values');
    const writes = Object.entries(values).map(([name, value]) => {
      const entry = this.#writable.get(name);
      if (entry) return { plan: planSet(this.#catalog, entry), value };
      if (this.#readable.has(name)) {
        throw new Mismatch('left out, since it is read-only', value).toError('$set', name);
      }
      throw unknownName('$set', name, [...this.#writable.keys()]);
    });
    await Promise.all(writes.map(({ plan, value }) => value !== undefined && call(caller, [plan], [value])));
  }
}
