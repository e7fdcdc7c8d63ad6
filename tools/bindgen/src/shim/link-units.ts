import { writeFile } from 'node:fs/promises';
import { type LinkTables, ObjectFileError, readLinkTables } from '#client';
import { BindError } from '../errors/bind-error.js';
import { findDependents } from './dependents.js';
import { undefinedSymbols } from './diagnostics.js';

import type { Toolchain } from './toolchain.js';

export type LinkOutcome = 'linked' | 'pruned' | 'duplicates';

/**
 * Links a shim with no symbol unresolved. What needs a symbol that the library does not export is made local, so that
 * the linker drops it and nothing is compiled again. All else stays global, since the static variables of inline
 * functions and templates must be the same ones that the library has.
 */
export class Linker {
  readonly #toolchain: Toolchain;
  readonly #output: string;
  readonly #dropped = new Set<string>();

  constructor(toolchain: Toolchain, output: string) {
    this.#toolchain = toolchain;
    this.#output = output;
  }

  /** After `pruned`, the pieces that cannot link are in `rejected`, and the link is to be tried again. */
  async link(objects: string[], pieces: ReadonlySet<string>, rejected: Map<string, string>): Promise<LinkOutcome> {
    const script = `${this.#output}.map`;
    const locals = [...this.#dropped].map((name) => `"${name}";\n`).join('');
    await writeFile(script, `{ global: *; ${locals && `local: ${locals}`} };\n`);
    const { ok, stderr } = await this.#toolchain.link(objects, script, this.#output);
    if (ok) return 'linked';
    if (/multiple definition|duplicate symbol/.test(stderr) && objects.length > 2) return 'duplicates';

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
