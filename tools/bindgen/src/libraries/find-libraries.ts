import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import type { ObjectFormat, SharedLibrary } from '#client';
import type { ReadContext } from '../config/read-context.js';
import { BindError } from '../errors/bind-error.js';
import { entriesOf } from '../files/folder-entries.js';
import { withoutLinks } from '../files/without-links.js';
import { didYouMean } from '../names/did-you-mean.js';
import { identifyLibrary, linkerScriptInputs, readLibraryTables } from './library-file.js';
import type { LinkedLibrary } from './linked-library.js';
import { loaderFolders } from './loader-folders.js';

/** A library that was found, with what it exports and depends on. */
export interface FoundLibrary extends LinkedLibrary {
  readonly tables: SharedLibrary;
}

/** For the formats that cannot be bound: what such a file is, and what the user can do instead. */
const OTHER_FORMATS: Partial<Record<ObjectFormat, string>> = {
  archive:
    'a static library. Make a shared one of it: cc -shared -o libNAME.so -Wl,--whole-archive FILE -Wl,--no-whole-archive',
  pe: 'a Windows library. Name it in --library, in a binding of its own',
  'mach-o': "a macOS library. Use the vendor's build for this system",
};

/**
 * Finds shared libraries where the linker and the loader would, and chooses the name that the
 * contract stores for each.
 */
export class LibraryFinder {
  readonly #context: ReadContext;
  readonly #system = loaderFolders();
  readonly #folders: string[];

  /** `linkFolders` are the folders of `-L` flags, which are searched first. */
  constructor(linkFolders: readonly string[], context: ReadContext) {
    const own = [...linkFolders, ...(process.env.LD_LIBRARY_PATH ?? '').split(delimiter).filter(Boolean)];
    this.#context = context;
    this.#folders = [
      ...own.map((folder) => resolve(context.baseDirectory, folder)),
      ...this.#system,
      context.baseDirectory,
    ];
  }

  /**
   * Finds a library by its short name, its soname or its path. A linker script may give several
   * libraries.
   */
  find(name: string): FoundLibrary[] {
    const usable = this.locate(name);
    if (usable) return this.#open(usable);
    if (name.includes('/')) {
      const path = resolve(this.#context.baseDirectory, name);
      const suggestion = didYouMean(basename(path), entriesOf(dirname(path)));
      throw new BindError(`The library '${name}' was not found: there is no file ${path}.${suggestion}`);
    }
    const known = this.#folders.flatMap(entriesOf).flatMap((file) => /^lib(.+)\.so$/.exec(file)?.[1] ?? []);
    throw new BindError(
      `The library '${name}' was not found.${didYouMean(name, known)} Install it, or give its path. ` +
        `These folders were searched: ${this.#folders.join(', ')}.`,
    );
  }

  /** The file that a name most likely means, whatever that file holds. */
  locate(name: string): string | undefined {
    const candidates = this.#candidates(name);
    const mayFit = (path: string) => (architectureOf(path) ?? process.arch) === process.arch;
    return candidates.find(mayFit) ?? candidates[0];
  }

  /** As `find`, but a library that is absent or only static is passed over. */
  findIfShared(name: string): FoundLibrary[] {
    return this.#candidates(name).some((path) => !path.endsWith('.a')) ? this.find(name) : [];
  }

  /**
   * The libraries that the loader would load along with these, as far as they can be found on this
   * machine.
   */
  dependenciesOf(libraries: readonly FoundLibrary[]): SharedLibrary[] {
    const found = new Map<string, { path: string; tables: SharedLibrary }>(libraries.map((each) => [each.name, each]));
    for (const { path, tables } of found.values()) {
      const own = tables.searchPaths.map((folder) => folder.replace(/\$\{?ORIGIN\}?/, dirname(path)));
      for (const name of tables.dependencies.filter((needed) => !found.has(needed))) {
        const paths = [...own, ...this.#folders, dirname(path)].map((folder) => resolve(folder, name));
        const next = paths.find((each) => isFile(each) && architectureOf(each) === process.arch);
        const parsed = next && readLibraryTables(next);
        if (parsed) found.set(name, { path: next, tables: parsed });
      }
    }
    return [...found.values()].slice(libraries.length).map(({ tables }) => tables);
  }

  /** The files that a name may mean, best first. */
  #candidates(name: string): string[] {
    const local = resolve(this.#context.baseDirectory, name);
    if (name.includes('/')) return [local].filter(isFile);
    const inFolders = (files: (folder: string) => string[]) =>
      this.#folders.flatMap((folder) => files(folder).map((file) => join(folder, file)));
    if (/\.(so(\.\d+)*|a|dll|dylib)$/.test(name)) {
      return [local, ...inFolders(() => [name])].filter(isFile);
    }
    const stems = [`lib${name}`, name];
    // Without the development package there is only `libz.so.1`.
    const versioned = (folder: string) =>
      entriesOf(folder).filter((file) => stems.includes(/^(.+)\.so(\.\d+)+$/.exec(file)?.[1] ?? ''));
    return [
      ...inFolders(() => stems.map((stem) => `${stem}.so`)),
      ...inFolders((folder) => versioned(folder).reverse()),
      ...inFolders(() => stems.map((stem) => `${stem}.a`)),
    ].filter(isFile);
  }

  /** Checks that a file is a shared library for this machine, and reads it. */
  #open(path: string): FoundLibrary[] {
    const architecture = architectureOf(path);
    if (!architecture) return this.#followScript(path);
    if (architecture !== process.arch) {
      throw new BindError(
        `${path} is built for ${architecture}, and this machine is ${process.arch}. Use a build for it.`,
      );
    }
    const tables = readLibraryTables(path);
    if (!tables) {
      throw new BindError(`${path} is not a shared library, or is damaged. Build it with -shared -fPIC.`);
    }
    if (this.#system.includes(realpathSync(dirname(path)))) {
      const { installName } = tables;
      const isInstalled = installName && this.#system.some((folder) => existsSync(join(folder, installName)));
      return [{ path, tables, name: isInstalled ? installName : basename(path) }];
    }
    const name = relative(withoutLinks(this.#context.outDirectory), join(realpathSync(dirname(path)), basename(path)));
    return [{ path, tables, name: name.startsWith('../') ? name : `./${name}` }];
  }

  /** Finds the libraries that a linker script names. Any other file is refused, with a remedy. */
  #followScript(path: string): FoundLibrary[] {
    const inputs = linkerScriptInputs(path);
    if (inputs) return inputs.flatMap((input) => this.find(input));
    const format = identifyLibrary(path)?.format;
    const what = (format && OTHER_FORMATS[format]) ?? 'not a shared library. Name the .so file';
    throw new BindError(`${path} is ${what}.`);
  }
}

/** The processor of a Linux library. It is undefined for any other file. */
function architectureOf(path: string): string | undefined {
  const identity = identifyLibrary(path);
  return identity?.format === 'elf' ? identity.architecture : undefined;
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}
