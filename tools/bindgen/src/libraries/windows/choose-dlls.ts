import type { NativeOptions } from '../../config/native-schema.js';
import type { ReadContext } from '../../config/read-context.js';
import { BindError } from '../../errors/bind-error.js';
import { isPattern } from '../../names/pattern.js';
import { type WindowsRuntime, windowsTarget } from '../../target/target.js';
import type { ChosenLibraries } from '../chosen-libraries.js';
import { runtimesOf } from './c-runtime.js';
import { DllExports } from './dll-exports.js';
import type { DllFinder, FoundDll } from './find-dlls.js';
import { missingDependencies } from './missing-dependencies.js';
import { widthOf } from './read-dll.js';

const ARCHITECTURES = { 'win-x86': 'ia32', 'win-x64': 'x64' };

/**
 * Finds a binding's DLLs, and its target. Unless the options give the width, the first of the user's
 * own DLLs does. The system has its DLLs in both widths, and the default for those is 64 bits.
 */
export function chooseDlls(
  names: readonly string[],
  options: NativeOptions,
  finder: DllFinder,
  context: ReadContext,
): ChosenLibraries {
  const leadingName = options.runtime ? undefined : names.find((name) => finder.ownFiles(name).length > 0);
  const leading = leadingName === undefined ? undefined : finder.find(leadingName, 'x64');
  const wanted = options.runtime ? ARCHITECTURES[options.runtime] : (leading?.module.architecture ?? 'x64');
  const found = names.map((name) => finder.find(name, wanted));
  const dlls = [...new Map(found.map((dll) => [dll.name, dll])).values()];
  const reference = leading ?? dlls[0];
  const runtime = options.runtime ?? (reference ? runtimeOf(reference) : 'win-x64');
  for (const dll of dlls) requireWidth(dll, runtime, options.runtime ? undefined : reference);
  if (options.language === 'c++') {
    throw new BindError(
      `C++ in a Windows DLL${reference ? `, such as ${reference.path},` : ''} is not supported yet. ` +
        'Leave out --language c++ to bind its extern "C" functions, or wrap its classes in a DLL that has such functions.',
    );
  }
  for (const warning of missingDependencies(dlls, finder)) context.warn(warning);

  const target = windowsTarget(runtime, options.abi ?? abiOf(dlls, context));
  const { architecture } = target;
  const ordinals = ordinalsOf(options);
  const findSystemDlls = () => systemDllsFor(dlls, architecture, finder);
  return {
    target,
    libraries: dlls,
    exportsFor: (declared) => new DllExports(dlls, { architecture, ordinals, findSystemDlls, declared: declared() }),
  };
}

function runtimeOf({ module }: FoundDll): WindowsRuntime {
  return module.architecture === 'ia32' ? 'win-x86' : 'win-x64';
}

/** `reference` is the DLL that the runtime was taken from, if the options gave none. */
function requireWidth(dll: FoundDll, runtime: WindowsRuntime, reference: FoundDll | undefined): void {
  if (runtimeOf(dll) === runtime) return;
  const [actual, wanted] = [widthOf(dll.module.architecture), widthOf(ARCHITECTURES[runtime])];
  throw new BindError(
    reference
      ? `${dll.path} is ${actual}, and ${reference.path} is ${wanted}. One host cannot load both. ` +
          'Use builds of the same width, or make a binding for each.'
      : `${dll.path} is ${actual}, and the runtime is ${runtime}. ` +
          `Use the vendor's ${wanted} build, or --runtime ${runtimeOf(dll)}.`,
  );
}

/** The ABI of the user's own DLLs. The system's DLLs pass nothing that the two ABIs differ on. */
function abiOf(dlls: readonly FoundDll[], context: ReadContext): 'gnu' | 'microsoft' {
  const own = dlls.filter(({ isInstalled }) => !isInstalled);
  const [first, ...others] = own.length > 0 ? own : dlls;
  const odd = others.find(({ module }) => module.abi !== first?.module.abi);
  if (first && odd) {
    context.warn(
      `Of ${first.path} and ${odd.path}, only one was built by MinGW. Both are called by the rules of the first ` +
        `(--abi ${first.module.abi}). If they pass a long double or return a struct, make a binding for each.`,
    );
  }
  return first?.module.abi ?? 'microsoft';
}

/** The DLLs' own C runtime if they import one, and the parts of Windows that inline code most often calls. */
function systemDllsFor(dlls: readonly FoundDll[], architecture: string, finder: DllFinder): FoundDll[] {
  const [runtime = 'msvcrt.dll'] = dlls.flatMap(runtimesOf);
  return [runtime, 'kernel32.dll', 'user32.dll', 'ntdll.dll']
    .filter((name) => finder.installedFiles(name).length > 0)
    .map((name) => finder.find(name, architecture))
    .filter(({ module }) => module.architecture === architecture);
}

function ordinalsOf({ functions = {} }: NativeOptions): Map<string, number> {
  const ordinals = new Map<string, number>();
  for (const [name, { ordinal }] of Object.entries(functions)) {
    if (ordinal === undefined) continue;
    if (isPattern(name)) {
      throw new BindError(`functions.${name}.ordinal: an ordinal stands for one function, so name that function.`);
    }
    ordinals.set(name, ordinal);
  }
  return ordinals;
}
