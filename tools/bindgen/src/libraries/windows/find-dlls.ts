import { realpathSync } from 'node:fs';
import nodePath, { basename, delimiter, dirname, isAbsolute, join } from 'node:path';
import type { WindowsModule } from '#client';
import type { ReadContext } from '../../config/read-context.js';
import { BindError } from '../../errors/bind-error.js';
import { entriesOf } from '../../files/folder-entries.js';
import { withoutLinks } from '../../files/without-links.js';
import { didYouMean } from '../../names/did-you-mean.js';
import { identifyLibrary } from '../library-file.js';
import type { LinkedLibrary } from '../linked-library.js';
import { findFile, isPath, resolveSlashes, storedPath } from './dll-paths.js';
import { readDll } from './read-dll.js';
import { systemFolders } from './system-folders.js';

/** A DLL that was found, with what it exports and imports. */
export interface FoundDll extends LinkedLibrary {
  readonly module: WindowsModule;
  /** Whether the loader finds it by its name alone, in a system folder or on the `PATH`. */
  readonly isInstalled: boolean;
}

/** Finds DLLs by path or by name, and chooses the name that the contract stores for each. */
export class DllFinder {
  /** The folders of Windows or of Wine. There are none on Linux without Wine. */
  readonly system = systemFolders();
  readonly #context: ReadContext;
  readonly #own: string[];
  readonly #installed: string[];

  /** `linkFolders` are the folders of `-L` flags, which are searched first. */
  constructor(linkFolders: readonly string[], context: ReadContext) {
    const searchPath = process.platform === 'win32' ? (process.env.PATH ?? '').split(delimiter) : [];
    this.#context = context;
    this.#own = [...linkFolders, '.'].map((folder) => resolveSlashes(context.baseDirectory, folder));
    this.#installed = [...this.system, ...searchPath.filter((folder) => isAbsolute(folder))];
  }

  /** The files that a name may mean among the user's own, best first. */
  ownFiles(name: string): string[] {
    if (!isPath(name)) return filesNamed(name, this.#own);
    const path = resolveSlashes(this.#context.baseDirectory, name);
    return filesNamed(basename(path), [dirname(path)]);
  }

  /** The files that the loader might take for a bare name, in either width. */
  installedFiles(name: string): string[] {
    return isPath(name) ? [] : filesNamed(name, this.#installed);
  }

  /** Finds and reads a DLL. If the name fits several files, one for `architecture` is preferred. */
  find(name: string, architecture: string): FoundDll {
    const own = this.ownFiles(name);
    const candidates = [...own, ...this.installedFiles(name)];
    const path = candidates.find((each) => identifyLibrary(each)?.architecture === architecture) ?? candidates[0];
    if (path === undefined) throw new BindError(this.#describeAbsence(name));

    const module = readDll(path);
    const folder = realpathSync(dirname(path));
    const isInSystem = this.system.some((each) => each.toLowerCase() === folder.toLowerCase());
    if (isInSystem || !own.includes(path)) {
      return { path, module, isInstalled: true, name: basename(path).toLowerCase() };
    }
    const stored = storedPath(withoutLinks(this.#context.outDirectory), join(folder, basename(path)), nodePath);
    if (isAbsolute(stored)) {
      this.#context.warn(
        `${path} is on another drive, so the binding holds its absolute path. ` +
          "On another machine, pass 'library' to launch().",
      );
    }
    return { path, module, isInstalled: false, name: stored };
  }

  #describeAbsence(name: string): string {
    if (isPath(name)) {
      const path = resolveSlashes(this.#context.baseDirectory, name);
      const suggestion = didYouMean(basename(path), entriesOf(dirname(path)));
      return `The library '${name}' was not found: there is no file ${path}.${suggestion}`;
    }
    const folders = [...this.#own, ...this.system];
    const known = folders.flatMap((folder) => entriesOf(folder)).filter((file) => /\.dll$/i.test(file));
    const suggestion = didYouMean(`${name.replace(/\.dll$/i, '')}.dll`, known);
    const remedy =
      this.system.length > 0 ? 'Give its path.' : "Give its path or, for one of Windows's own, install Wine.";
    return `The DLL '${name}' was not found.${suggestion} ${remedy} These folders were searched: ${folders.join(', ')}.`;
  }
}

/** As for the loader, `.dll` may be left off a name. */
function filesNamed(name: string, folders: readonly string[]): string[] {
  const names = name.includes('.') ? [name, `${name}.dll`] : [`${name}.dll`];
  return folders.flatMap((folder) => names.flatMap((each) => findFile(join(folder, each)) ?? []));
}
