import { copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { bind } from '#bindgen';
import { loadContract } from '#client';
import { compileDll, onWindows, scratchDirectory } from '../../harness/index.js';

let built = 0;

/** A user's folder, in which a test writes headers, builds DLLs and binds them. */
export class DllProject {
  readonly folder = scratchDirectory();
  #bound = 0;

  constructor(files: Record<string, string | Buffer> = {}) {
    for (const [name, content] of Object.entries(files)) writeFileSync(this.#prepare(name), content);
  }

  /** Builds a DLL from files of the project, puts it at `file`, and gives its absolute path. */
  async build(file: string, sources: string[], options: { runtime: string; abi?: string; flags?: string[] }) {
    const paths = sources.map((source) => join(this.folder, source));
    return this.copy(await compileDll(`project-${process.pid}-${built++}`, paths, options), file);
  }

  copy(source: string, file: string) {
    const path = this.#prepare(file);
    copyFileSync(source, path);
    return path;
  }

  /** Binds `lib.h` and `lib.dll`, unless the options name others. */
  async bind(options: object = {}) {
    const all = { headers: ['lib.h'], library: './lib.dll', windowsHeaders: 'built-in', ...options };
    const { directory, warnings } = await bind(`lib${this.#bound++}`, all, { baseDirectory: this.folder });
    const contract = loadContract(directory);
    const load = () => import(pathToFileURL(join(directory, 'index.js')).href);
    return {
      directory,
      warnings,
      contract,
      native: contract.library.value,
      members: Object.fromEntries(contract.members.map((member) => [member.name, member])),
      skipped: Object.fromEntries(contract.skipped.map(({ name, reason }) => [name, reason])),
      load,
      launch: async () => (await load()).launch(onWindows),
    };
  }

  #prepare(file: string) {
    mkdirSync(dirname(join(this.folder, file)), { recursive: true });
    return join(this.folder, file);
  }
}
