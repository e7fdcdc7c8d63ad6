import { type Catalog, safeName } from '#client';
import { typeName, uniqueName } from '../javascript/syntax.js';

/** Where a class or an enumeration is declared in the typings. */
export interface Declared {
  readonly namespace: readonly string[];
  readonly name: string;
}

/**
 * Gives each class and enumeration a legal and unique name, and writes references to them that no
 * nearer name can shadow.
 */
export class TypeNames {
  /** Whether some reference had to start from `$root`, which is the module's import of itself. */
  usesRoot = false;
  readonly #declared = new Map<number, Declared>();
  /**
   * By the dotted name of a namespace: the names taken in it, and what each of the library's names
   * became.
   */
  readonly #scopes = new Map<string, { taken: Set<string>; renamed: Map<string, string>; types: Set<string> }>();
  readonly #everywhere = new Set<string>();

  constructor(catalog: Catalog) {
    let anonymous = 0;
    catalog.contract.types.forEach(({ kind }, type) => {
      if (kind?.$case !== 'classType' && kind?.$case !== 'enumeration') return;
      const namespace: string[] = [];
      for (const part of kind.value.scope) namespace.push(this.#rename(namespace, part));
      const { taken, types } = this.#scope(namespace);
      let name = kind.value.name ? this.#rename(namespace, kind.value.name) : `Anonymous$${++anonymous}`;
      if (types.has(name)) name = uniqueName(name, taken);
      types.add(name);
      this.#everywhere.add(name);
      this.#declared.set(type, { namespace, name });
    });
  }

  of(type: number): Declared {
    const declared = this.#declared.get(type);
    if (!declared) {
      throw new RangeError(`Type ${type} of the contract is neither a class nor an enumeration.`);
    }
    return declared;
  }

  /** Writes a reference to `type` for use inside the namespace `from`. */
  reference(type: number, from: readonly string[]): string {
    const { namespace, name } = this.of(type);
    if (namespace.join('.') === from.join('.')) return name;
    const path = [...namespace, name];
    const shadowed = from.some((_, depth) => this.#scope(from.slice(0, depth + 1)).taken.has(path[0] ?? ''));
    this.usesRoot ||= shadowed;
    return `${shadowed ? '$root.' : ''}${path.join('.')}`;
  }

  /**
   * Writes a reference to one of JavaScript's own types, which a library's `Promise` or `Map` must
   * not hide.
   */
  global(name: string): string {
    return this.#everywhere.has(name) ? `globalThis.${name}` : name;
  }

  /** Names for type parameters that hide neither a type nor one of the `outer` parameters. */
  variables(names: readonly string[], outer: readonly string[] = []): string[] {
    const taken = new Set(outer);
    return names.map((name) => {
      let free = typeName(name);
      while (this.#everywhere.has(free) || taken.has(free) || builtIn.test(free)) free += '_';
      taken.add(free);
      return free;
    });
  }

  #rename(namespace: readonly string[], name: string): string {
    const { taken, renamed } = this.#scope(namespace);
    const result = renamed.get(name) ?? uniqueName(typeName(safeName(name)), taken);
    renamed.set(name, result);
    this.#everywhere.add(result);
    return result;
  }

  #scope(namespace: readonly string[]) {
    const key = namespace.join('.');
    const scope = this.#scopes.get(key) ?? { taken: new Set<string>(), renamed: new Map(), types: new Set<string>() };
    this.#scopes.set(key, scope);
    return scope;
  }
}

/** The built-in types that the typings use, which a type parameter must not hide. */
const builtIn = /^(Promise|Date|Record|(Readonly)?Map|AsyncIterable|ArrayBufferView|\w+\d+Array)$/;
