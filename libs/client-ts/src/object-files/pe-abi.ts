import type { PeFile } from './pe-file.js';
import type { ModuleImport, WindowsModule } from './windows-module.js';

/**
 * Microsoft's linker leaves its "Rich" header in the DOS program. Wine's own DLLs are built by
 * MinGW, but stand in for Microsoft's, and so follow its ABI.
 */
const MICROSOFT_MARKS = ['Rich', 'Wine builtin DLL', 'Wine placeholder DLL'];
/** MinGW's start-up code holds this message, whichever compiler and linker it was used with. */
const MINGW_MESSAGES = ['Mingw-w64 runtime failure', 'Mingw runtime failure'];
const GNU_RUNTIME = /^(libgcc_s_|libstdc\+\+-|cygwin1\.|msys-\d)/i;
const GCC_SIGNATURE = 'GCC: (';
const GNU_LINKER_VERSION = 2;

/**
 * Tells whether MinGW made a module. Anything else counts as Microsoft's ABI, which is what other
 * compilers for Windows aim at. A linker's version proves nothing alone: lld serves both kinds, and
 * Delphi's and Watcom's linkers also call themselves version 2.
 */
export function abiOf(pe: PeFile, imports: readonly ModuleImport[]): WindowsModule['abi'] {
  if (MICROSOFT_MARKS.some((mark) => pe.stub.includes(mark))) return 'microsoft';
  if (imports.some(({ library }) => GNU_RUNTIME.test(library))) return 'gnu';
  const constants = pe.sections.find(({ name }) => name === '.rdata');
  if (!constants) return 'microsoft';
  // Another linker may take in one object that GCC compiled, and its signature with it.
  const signs = pe.majorLinkerVersion === GNU_LINKER_VERSION ? [...MINGW_MESSAGES, GCC_SIGNATURE] : MINGW_MESSAGES;
  return signs.some((sign) => pe.contentOf(constants).includes(sign)) ? 'gnu' : 'microsoft';
}
