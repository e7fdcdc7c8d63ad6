import type { Target } from '../../target/target.js';
import { builtInFolder, type SystemHeaders } from './system-headers.js';

const MICROSOFT = [
  // This is `_MSC_VER`, that of Visual Studio 2019. libclang would otherwise look for a compiler.
  '-fms-compatibility-version=19.29',
  // Visual Studio's projects define these, and headers often test them in place of `_WIN32`.
  '-DWIN32',
  '-D_WINDOWS',
];

const MINGW = [
  // MinGW's GCC follows Microsoft in bit-fields, and in members that have a tag and no name.
  '-mms-bitfields',
  '-fms-extensions',
  // Its `__declspec` is only this macro, so it ignores `__declspec(align(16))`.
  '-D__declspec(x)=__attribute__((x))',
];

/** Newer versions of clang refuse these in an inline function, where Windows compilers only warn. */
const TOLERATED = ['implicit-function-declaration', 'int-conversion', 'incompatible-function-pointer-types'];

/** The flags with which libclang reads a header as the compiler of a Windows DLL did. */
export function windowsFlags({ architecture, abi }: Target, { kind, folders }: SystemHeaders): string[] {
  const processor = architecture === 'ia32' ? 'i686' : 'x86_64';
  const isMicrosoft = abi === 'microsoft';
  return [
    `--target=${processor}-${isMicrosoft ? 'pc-windows-msvc' : 'w64-mingw32'}`,
    ...(isMicrosoft ? MICROSOFT : MINGW),
    ...(isMicrosoft && architecture === 'x64' ? ['-DWIN64'] : []),
    ...TOLERATED.map((warning) => `-Wno-${warning}`),
    '-nostdlibinc',
    ...(kind === 'built-in' ? folders.map((folder) => `-isystem${folder}`) : installedFlags(folders)),
    ...(kind === 'mingw' && isMicrosoft ? [`-isystem${builtInFolder('mingw-as-msvc')}`] : []),
  ];
}

function installedFlags(folders: readonly string[]): string[] {
  return [
    // They come after clang's own headers. Ours come last, for a libclang that has none.
    ...[...folders, builtInFolder('c')].map((folder) => `-idirafter${folder}`),
    // This skips thousands of intrinsic functions, which would double the time to read `windows.h`.
    '-D__X86INTRIN_H',
  ];
}
