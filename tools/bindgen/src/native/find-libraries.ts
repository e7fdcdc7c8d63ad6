import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, delimiter, dirname, join, relative, resolve } from 'node:path';
import { BindError } from '../bind-error.js';
import { didYouMean } from '../config/did-you-mean.js';
import type { ReadContext } from '../read-context.js';
import type { LinkedLibrary } from '../shim/piece.js';
import { architectureOf, type ElfLibrary, readElfLibrary, startOf } from './elf-library.js';
import { entriesOf, loaderFolders } from './loader-folders.js';

export interface FoundLibrary extends LinkedLibrary {
  readonly elf: ElfLibrary;
}

/** What a file is, by its first bytes, and what to do about it. */
const OTHER_FORMATS: readonly [RegExp, string][] = [
  [
    /^!<(arch|thin)>/,
    'a static library. Make a shared one of it: cc -shared -o libNAME.so -Wl,--whole-archive FILE -Wl,--no-whole-archive',
  ],
  [
    /^MZ/,
    "a Windows library. Use the vendor's build for this system or, if it is a .NET or C++/CLI assembly, --assembly",
  ],
  [/^(\xcf\xfa\xed\xfe|\xca\xfe\xba\xbe)/, "a macOS library. Use the vendor's build for this system"],
];

/** Finds shared libraries as the linker and the loader would, and names each as the contract will. */
export class LibraryFinder {
  readonly #context: ReadContext;
  readonly #system = loaderFolders();
  readonly #folders: string[];

  /** `linkFolders` are those of `-L` flags. */
  constructor(linkFolders: readonly string[], context: ReadContext) {
    const own = [...linkFolders, ...(process.env.LD_LIBRARY_PATH ?? '').split(delimiter).filter(Boolean)];
    this.#context = context;
    this.#folders = [
      ...own.map((folder) => resolve(context.baseDirectory, folder)),
      ...this.#system,
      context.baseDirectory,
    ];
  }

  /** `name` is a short name, a soname or a path. It gives several libraries if it is a linker script. */
  find(name: string): FoundLibrary[] {
    const candidates = this.#candidates(name);
    const usable =
      candidates.find((path) => (architectureOf(startOf(path)) ?? process.arch) === process.arch) ?? candidates[0];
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

  /** As `find`, but a library that is absent or only static is passed over. */
  findIfShared(name: string): FoundLibrary[] {
    return this.#candidates(name).some((path) => !path.endsWith('.a')) ? this.find(name) : [];
  }

  /** The libraries that the loader brings in with these, as far as they can be found here. */
  dependenciesOf(libraries: readonly FoundLibrary[]): ElfLibrary[] {
    const found = new Map<string, { path: string; elf: ElfLibrary }>(libraries.map((each) => [each.name, each]));
    for (const { path, elf } of found.values()) {
      const own = elf.runPaths.map((folder) => folder.replace(/\$\{?ORIGIN\}?/, dirname(path)));
      for (const name of elf.needed.filter((needed) => !found.has(needed))) {
        const paths = [...own, ...this.#folders, dirname(path)].map((folder) => resolve(folder, name));
        const next = paths.find((each) => isFile(each) && architectureOf(startOf(each)) === process.arch);
        const parsed = next && readElfLibrary(next);
        if (parsed) found.set(name, { path: next, elf: parsed });
      }
    }
    return [...found.values()].slice(libraries.length).map(({ elf }) => elf);
  }

  #candidates(name: string): string[] {
    const local = resolve(this.#context.baseDirectory, name);
    if (name.includes('/')) return [local].filter(isFile);
    const inFolders = (files: (folder: string) => string[]) =>
      this.#folders.flatMap((folder) => files(folder).map((file) => join(folder, file)));
    if (/\.(so(\.\d+)*|a|dll|dylib)$/.test(name)) return [local, ...inFolders(() => [name])].filter(isFile);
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

  #open(path: string): FoundLibrary[] {
    const start = startOf(path);
    const architecture = architectureOf(start);
    if (!architecture) return this.#followScript(path, start.toString('latin1'));
    if (architecture !== process.arch) {
      throw new BindError(
        `${path} is built for ${architecture}, and this machine is ${process.arch}. Use a build for it.`,
      );
    }
    const elf = readElfLibrary(path);
    if (!elf) throw new BindError(`${path} is not a shared library, or is damaged. Build it with -shared -fPIC.`);
    if (this.#system.includes(realpathSync(dirname(path)))) {
      const isInstalled = elf.soname && this.#system.some((folder) => existsSync(join(folder, elf.soname ?? '')));
      return [{ path, elf, name: isInstalled ? elf.soname : basename(path) }];
    }
    const name = relative(withoutLinks(this.#context.outDirectory), join(realpathSync(dirname(path)), basename(path)));
    return [{ path, elf, name: name.startsWith('../') ? name : `./${name}` }];
  }

  /** `libc.so` and its like are text: `GROUP ( /lib/libc.so.6 libc_nonshared.a AS_NEEDED ( … ) )`. */
  #followScript(path: string, text: string): FoundLibrary[] {
    const script = text.replace(/\/\*.*?\*\/|AS_NEEDED\s*\([^)]*\)/gs, '');
    const inputs = /^\s*(?:GROUP|INPUT)\s*\(([^)]*)\)/m.exec(script)?.[1]?.match(/[^\s,]+/g);
    if (inputs)
      return inputs.filter((input) => !input.endsWith('.a')).flatMap((input) => this.find(input.replace(/^-l/, '')));
    const what = OTHER_FORMATS.find(([start]) => start.test(text))?.[1] ?? 'not a shared library. Name the .so file';
    throw new BindError(`${path} is ${what}.`);
  }
}

function isFile(path: string): boolean {
  return existsSync(path) && statSync(path).isFile();
}

/** The loader resolves `..` from where a folder really is. The folder need not exist yet. */
function withoutLinks(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(withoutLinks(dirname(path)), basename(path));
}
