import { loadLibclang } from '#bindgen';
import { INSTALL_WINE, INSTALL_WINE32 } from '#client';
import { type Check, execute, runHost } from './check.js';

const NO_SUCH_HOST = 'Install Outrigger again from its tarball, which holds both Windows hosts';

/** The native Windows host of one processor, under Wine unless this is Windows. */
function hostCheck(runtime: string, architecture: string, languages: Check['languages'], wine?: string): Check {
  const variable = `OUTRIGGER_NATIVE_HOST_${runtime.replace('-', '_').toUpperCase()}`;
  const replace = `${NO_SUCH_HOST}, or set ${variable} to outrigger-host.exe.`;
  return {
    name: `${runtime} host`,
    languages,
    remedy: wine ? `If Wine cannot run it: ${wine}\nIf there is no host: ${replace}` : replace,
    run: () => runHost({ native: { architecture, target: { system: 'win32' } } }, wine ? { command: ['wine'] } : {}),
  };
}

/** What a DLL needs beside libclang, on a system that is not Windows. */
export const wineChecks: readonly Check[] = [
  {
    name: 'Wine',
    languages: ['windows'],
    remedy: INSTALL_WINE,
    run: () => execute(['wine', '--version'], 0, { WINEDEBUG: '-all' }).trim(),
  },
  hostCheck('win-x64', 'x64', ['windows'], INSTALL_WINE),
  hostCheck('win-x86', 'ia32', ['windows'], INSTALL_WINE32),
];

/** What a native library needs on Windows itself, where every one is a DLL. */
export const checksOnWindows: readonly Check[] = [
  {
    name: 'libclang',
    languages: ['c', 'c++', 'windows'],
    remedy:
      'It is all that a C DLL needs, and only to bind it: no compiler, and no .NET.\n' +
      'Run `winget install LLVM.LLVM`, or the LLVM-…-win64.exe from https://github.com/llvm/llvm-project/releases.\n' +
      'Its default folder is searched. For another, set OUTRIGGER_LIBCLANG to the path of libclang.dll.',
    run: async () => (await loadLibclang()).text('getClangVersion'),
  },
  hostCheck('win-x64', 'x64', ['c', 'c++', 'windows']),
  hostCheck('win-x86', 'ia32', ['c', 'c++', 'windows']),
];
