import { writeFile } from 'node:fs/promises';
import { type LinkTables, ObjectFileError, readLinkTables } from '#client';
import { BindError } from '../errors/bind-error.js';
import { findDependents } from './dependents.js';
import { undefinedSymbols } from './diagnostics.js';

import type { Toolchain } from './toolchain.js';

/**
 * `pruned` means that some symbols were dropped, and the link should be tried again. `duplicates`
 * means that several units define the same symbol.
 */
export type LinkOutcome = 'linked' | 'pruned' | 'duplicates';

/**
 * Links a shim so that no symbol is left unresolved. Code that needs a symbol that the library does
 * not export is made local, so that the linker discards it without another compilation. All other
 * symbols stay global, because the static variables of inline functions and templates must be
 * shared with the library.
 */
export class Linker {
  readonly #toolchain: Toolchain;
  readonly #output: string;
  readonly #dropped = new Set<string>();

  constructor(toolchain: Toolchain, output: string) {
    this.#toolchain = toolchain;
    this.#output = output;
  }

  /**
   * Links once. If the outcome is `pruned`, the pieces that cannot link have been added to
   * `rejected`.
   */
  async link(objects: string[], pieces: ReadonlySet<string>, rejected: Map<string, string>): Promise<LinkOutcome> {
    const script = `${this.#output}.map`;
    const locals = [...this.#dropped].map((name) => `"${name}";\n`).join('');
    await writeFile(script, `{ global: *; ${locals && `local: ${locals}`} };\n`);
    const { ok, stderr } = await this.#toolchain.link(objects, script, this.#output);
    if (ok) return 'linked';
    if (/multiple definition|duplicate symbol/.test(stderr) && objects.length > 2) {
      return 'duplicates';
    }

    const dependents = findDependents(objects.flatMap(tablesOf), undefinedSymbols(stderr), pieces);
    const needs = [...dependents].filter(([name]) => !this.#dropped.has(name));
    if (needs.length === 0) {
      const excerpt = await this.#readable(stderr);
      throw new BindError(`The shim does not link:\n${excerpt}\nCheck that "library" lists all that the headers need.`);
    }
    for (const [name] of needs) this.#dropped.add(name);
    const refused = needs.filter(([name]) => pieces.has(name));
    const causes = refused.length > 0 ? await this.#toolchain.demangle(refused.map(([, cause]) => cause)) : [];
    refused.forEach(([name], index) => {
      rejected.set(name, `its shim does not link: the library does not export ${causes[index]}`);
    });
    return 'pruned';
  }

  /** The first lines of the linker's errors, with C++ names demangled. */
  async #readable(errors: string): Promise<string> {
    const excerpt = errors.trimEnd().split('\n').slice(0, 12).join('\n');
    const mangled = excerpt.match(/\b_Z\w+/g);
    const names = mangled ? await this.#toolchain.demangle(mangled) : [];
    return excerpt.replace(/\b_Z\w+/g, (name) => names.shift() ?? name);
  }
}

/** A unit that cannot be read is passed over, so that the user sees the linker's own message. */
function tablesOf(object: string): LinkTables[] {
  try {
    return [readLinkTables(object)];
  } catch (error) {
    if (error instanceof ObjectFileError) return [];
    throw error;
  }
}
