import type { Catalog, Entry } from '../contract/catalog.js';
import { safeName } from '../contract/safe-name.js';
import { isPlainObject } from '../values/is-plain-object.js';
import { Mismatch } from '../values/mismatch.js';
import { call } from './call.js';
import { type CallPlans, planGet, planSet } from './call-plan.js';
import { type CallStyle, nothing } from './call-style.js';
import type { Caller } from './caller.js';
import { kindOf, unknownName } from './member-group.js';

/**
 * The properties, or variables, of an object or a scope. Several are read or written in one batch.
 */
export class Properties {
  readonly #catalog: Catalog;
  readonly #readable = new Map<string, Entry>();
  readonly #writable = new Map<string, Entry>();
  readonly #getters = new Map<string, CallPlans>();
  readonly #setters = new Map<string, CallPlans>();

  /** If two members have the same name, the earlier one hides the later. */
  constructor(
    catalog: Catalog,
    readonly style: CallStyle,
    entries: readonly Entry[],
  ) {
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

  /** The plan for reading a property, if it can be read. */
  getter(name: string): CallPlans | undefined {
    return this.#plansOf(name, this.#readable, this.#getters, planGet);
  }

  /** The plan for writing a property, if it can be written. */
  setter(name: string): CallPlans | undefined {
    return this.#plansOf(name, this.#writable, this.#setters, planSet);
  }

  /** Reads one property, as `call` would. */
  read(caller: Caller, name: string): unknown {
    const plans = this.getter(name);
    if (plans) return call(caller, plans, []);
    return this.style.run(() => {
      throw unknownName('$get', name, this.readableNames);
    });
  }

  readAll(caller: Caller, names: readonly string[]): unknown {
    return this.style.run(
      () => this.style.all(names.map((name) => this.read(caller, name))),
      (values: unknown[]) => Object.fromEntries(names.map((name, index) => [name, values[index]])),
    );
  }

  /** Carries out an assignment, on a synchronous client. */
  assign(caller: Caller, name: string, value: unknown): void {
    const plans = this.setter(name);
    if (!plans) throw new TypeError(`${name} cannot be assigned, since it is not a property that can be written.`);
    call(caller, plans, [value]);
  }

  /** Writes in the object's order. A wrong name is found before anything is written. */
  writeAll(caller: Caller, values: unknown): unknown {
    return this.style.run(() => {
      if (!isPlainObject(values)) throw new Mismatch('an object', values).toError('$set', 'values');
      const writes = Object.entries(values).map(([name, value]) => {
        const plans = this.setter(name);
        if (plans) return { plans, value };
        if (this.#readable.has(name)) {
          throw new Mismatch('left out, since it is read-only', value).toError('$set', name);
        }
        throw unknownName('$set', name, [...this.#writable.keys()]);
      });
      return this.style.all(writes.map(({ plans, value }) => value !== undefined && call(caller, plans, [value])));
    }, nothing);
  }

  #plansOf(
    name: string,
    entries: Map<string, Entry>,
    cache: Map<string, CallPlans>,
    plan: typeof planGet,
  ): CallPlans | undefined {
    const known = cache.get(name);
    if (known) return known;
    const entry = entries.get(name);
    if (entry) cache.set(name, [plan(this.#catalog, entry)]);
    return cache.get(name);
  }
}
