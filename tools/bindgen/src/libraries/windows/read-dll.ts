import { basename } from 'node:path';
import { ObjectFileError, readWindowsModule, type WindowsModule } from '#client';
import { BindError } from '../../errors/bind-error.js';
import { identifyLibrary, startOf } from '../library-file.js';

/** Reads a native DLL for x86 or x64. Any other file is refused, with what it is and a remedy. */
export function readDll(path: string): WindowsModule {
  const format = identifyLibrary(path)?.format;
  if (format === 'archive') throw new BindError(describeArchive(path));
  if (format === 'elf' || format === 'mach-o') {
    throw new BindError(
      `${path} is a ${format === 'elf' ? 'Linux' : 'macOS'} library, and this binding is for Windows. ` +
        "Name the vendor's DLL, or make a separate binding for each system.",
    );
  }
  if (format !== 'pe') throw new BindError(`${path} is not a DLL. Name the .dll file.`);

  const module = readModule(path);
  const { managed, exports, architecture } = module;
  // A C++/CLI assembly may export C functions too, and those can be bound.
  if (managed === 'il-only' || (managed === 'mixed' && exports.length === 0)) {
    throw new BindError(`${path} is a .NET assembly, not a native DLL. Bind it with --assembly, and no --header.`);
  }
  if (!module.isLibrary) {
    throw new BindError(`${path} is a program, not a DLL. Name the DLL that has the functions: it may lie beside it.`);
  }
  if (architecture !== 'ia32' && architecture !== 'x64') {
    throw new BindError(`${path} is built for ${architecture}. Use the vendor's build for x86 or x64.`);
  }
  return module;
}

/** How messages name a DLL's processor. */
export function widthOf(architecture: string | undefined): string {
  return { ia32: '32-bit (x86)', x64: '64-bit (x64)' }[architecture ?? ''] ?? `for ${architecture}`;
}

function readModule(path: string): WindowsModule {
  try {
    return readWindowsModule(path);
  } catch (error) {
    if (!(error instanceof ObjectFileError)) throw error;
    throw new BindError(
      `${path} is a Windows library that cannot be read: ${error.reason}. ` +
        'Get an intact 32-bit or 64-bit copy from the vendor.',
    );
  }
}

/** An import library starts with a list of symbols, one of which is named after its DLL. */
function describeArchive(path: string): string {
  const start = startOf(path);
  const isImportLibrary = /__imp_|__IMPORT_DESCRIPTOR_|_head_\w+/.test(start);
  if (!isImportLibrary) {
    return `${path} is a static library, which only a linker can use. Name a DLL, or link this into one.`;
  }
  const stem = /__IMPORT_DESCRIPTOR_([\w.-]+)/.exec(start)?.[1] ?? basename(path).replace(/(\.dll)?\.\w+$/i, '');
  return `${path} is an import library, which only a linker can use. Name the DLL itself, such as ${stem}.dll.`;
}
