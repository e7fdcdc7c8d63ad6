import { dirname, join } from 'node:path';
import { type ModuleImport, ObjectFileError, readWindowsModule, type WindowsModule } from '#client';
import { identifyLibrary } from '../library-file.js';
import { findFile } from './dll-paths.js';
import type { DllFinder, FoundDll } from './find-dlls.js';
import { widthOf } from './read-dll.js';

/** The loader maps these names to system DLLs. They are not files. */
const API_SET = /^(api|ext)-ms-/i;
/** The most usual DLLs of Windows, which count as present on a machine that has no Wine. */
const PART_OF_WINDOWS = new RegExp(
  `^(${[
    'kernel32|kernelbase|ntdll|user32|gdi32|gdiplus|advapi32|shell32|shlwapi|comctl32|comdlg32|ole32|oleaut32',
    'rpcrt4|ws2_32|wsock32|iphlpapi|winhttp|wininet|crypt32|bcrypt|secur32|setupapi|hid|winmm|version|psapi',
    'imm32|userenv|dbghelp|opengl32|winspool|msvcrt|ucrtbase|mscoree',
  ].join('|')})\\.(dll|drv)$`,
  'i',
);
const VISUAL_CPP_RUNTIME = /^(vcruntime|msvc[pr]|concrt|vcomp|mfc)\d+\w*\.dll$/i;
const DEBUG_RUNTIME = /^((vcruntime|msvc[pr])[\d_]+|ucrtbase)d\.dll$/i;

/**
 * Describes each DLL that these ones need, however indirectly, and that this machine lacks. That is
 * no error, since the binding may run elsewhere.
 */
export function missingDependencies(dlls: readonly FoundDll[], finder: DllFinder): string[] {
  const own = dlls.filter(({ isInstalled }) => !isInstalled);
  const folders = own.map(({ path }) => dirname(path));
  const reached = new Map(own.map(({ path, module }) => [path, module]));
  const warnings = new Map<string, string>();

  for (const [path, module] of reached) {
    const fits = (file: string) => identifyLibrary(file)?.architecture === module.architecture;
    for (const needed of neededBy(module)) {
      const { library } = needed;
      const key = library.toLowerCase();
      if (API_SET.test(key) || PART_OF_WINDOWS.test(key) || warnings.has(key)) continue;
      const beside = [dirname(path), ...folders].flatMap((folder) => findFile(join(folder, library)) ?? []);
      const found = beside.find(fits);
      if (found) {
        const next = reached.get(found) ?? readIfIntact(found);
        if (next) reached.set(found, next);
      } else if (!finder.installedFiles(library).some(fits)) {
        warnings.set(key, describe(path, module, needed, beside[0]));
      }
    }
  }
  return [...warnings.values()];
}

/** A DLL that exports are forwarded to is loaded late too: when such an export is looked up. */
function neededBy({ imports, exports }: WindowsModule): ModuleImport[] {
  const forwarded = new Set(exports.flatMap(({ forwardedTo }) => forwardedTo?.library ?? []));
  return [...imports, ...[...forwarded].map((library) => ({ library, isDelayed: true }))];
}

/** `misfit` is a file with the right name that cannot be loaded, if there is one. */
function describe(path: string, { architecture }: WindowsModule, needed: ModuleImport, misfit?: string): string {
  const { library, isDelayed } = needed;
  const width = widthOf(architecture);
  const needs = `${path} needs ${library}${isDelayed ? ' for some of its functions' : ''}`;
  if (misfit) {
    const actual = identifyLibrary(misfit)?.architecture;
    return `${needs}, and ${misfit} is ${actual ? widthOf(actual) : 'damaged'}. Replace it with a ${width} build.`;
  }
  if (DEBUG_RUNTIME.test(library)) {
    return `${needs}, which comes only with Visual Studio. Ask the vendor for a release build.`;
  }
  if (VISUAL_CPP_RUNTIME.test(library)) {
    return `${needs}, which was not found. Install the ${width} Visual C++ Redistributable where the binding runs.`;
  }
  return `${needs}, which was not found. Put a ${width} ${library} beside it.`;
}

function readIfIntact(path: string): WindowsModule | undefined {
  try {
    return readWindowsModule(path);
  } catch (error) {
    if (error instanceof ObjectFileError) return undefined;
    throw error;
  }
}
