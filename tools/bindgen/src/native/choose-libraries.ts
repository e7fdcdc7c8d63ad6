import type { NativeOptions } from '../config/native-schema.js';
import type { ReadContext } from '../config/read-context.js';
import { BindError } from '../errors/bind-error.js';
import type { ChosenLibraries } from '../libraries/chosen-libraries.js';
import { ElfExports } from '../libraries/elf-exports.js';
import { LibraryFinder } from '../libraries/find-libraries.js';
import { identifyLibrary } from '../libraries/library-file.js';
import { chooseDlls } from '../libraries/windows/choose-dlls.js';
import { DllFinder } from '../libraries/windows/find-dlls.js';
import { linuxTarget } from '../target/target.js';

/** The values of the `-L` flags, and of the `-l` flags that pkg-config gives. */
export interface LinkFlags {
  readonly folders: readonly string[];
  readonly libraries: readonly string[];
}

/**
 * Finds the libraries that the options name or, if they name none, those that pkg-config lists.
 * They decide which system the binding is for.
 */
export function chooseLibraries(options: NativeOptions, flags: LinkFlags, context: ReadContext): ChosenLibraries {
  const named = options.library === undefined ? undefined : [options.library].flat();
  const dllFinder = new DllFinder(flags.folders, context);
  if (options.runtime !== undefined || process.platform === 'win32') {
    return chooseDlls(named ?? flags.libraries, options, dllFinder, context);
  }
  const finder = new LibraryFinder(flags.folders, context);
  if (named?.some((name) => meansDll(name, finder, dllFinder))) return chooseDlls(named, options, dllFinder, context);

  if (options.abi !== undefined) {
    throw new BindError("'abi' is for a Windows DLL, and this binding is for Linux. Remove it, or name a DLL.");
  }
  const systemDll = named?.find((name) => !finder.locate(name) && dllFinder.installedFiles(name).length > 0);
  if (systemDll !== undefined) {
    throw new BindError(
      `The library '${systemDll}' was not found for Linux. Install it, or give its path. ` +
        'For the Windows DLL of that name, add --runtime win-x86 or --runtime win-x64.',
    );
  }
  const found = named
    ? named.flatMap((name) => finder.find(name))
    : flags.libraries.flatMap((name) => finder.findIfShared(name));
  const libraries = [...new Map(found.map((library) => [library.name, library])).values()];
  const tables = libraries.map((library) => library.tables);
  const exportsFor = () => new ElfExports(tables, () => finder.dependenciesOf(libraries));
  return { target: linuxTarget(), libraries, exportsFor };
}

/** A file's content decides, not its name: a Linux library for Mono is often called `.dll`. */
function meansDll(name: string, finder: LibraryFinder, dllFinder: DllFinder): boolean {
  if (/\.(lib|dll\.a)$/i.test(name)) return true;
  const path = finder.locate(name);
  if (path !== undefined) return identifyLibrary(path)?.format === 'pe';
  return /\.dll$/i.test(name) || dllFinder.ownFiles(name).length > 0;
}
