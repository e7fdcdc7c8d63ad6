import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { loadLibclang } from '#bindgen';
import { DOTNET_VERSION, findDotnet } from '#client';
import { type Check, execute, runHost } from './check.js';

const DOTNET_DOWNLOAD = 'https://dotnet.microsoft.com/download';

/** What C and C++ need, on a system that is not Windows. */
export const nativeChecks: readonly Check[] = [
  {
    name: 'libclang',
    languages: ['c', 'c++', 'windows'],
    remedy: 'Install libclang and its headers (Debian: `apt-get install libclang-dev`), or set OUTRIGGER_LIBCLANG.',
    async run() {
      const libclang = await loadLibclang();
      if (!libclang.resourceDirectory) throw new Error('It loads, but its own headers, such as stddef.h, are missing.');
      return libclang.text('getClangVersion');
    },
  },
  {
    name: 'C compiler',
    languages: ['c'],
    remedy: 'Inline functions and macros need one. Install it (Debian: `apt-get install gcc libc6-dev`), or set CC.',
    run: () => compiler(process.env.CC || 'cc', 'check.c', 'stdlib.h'),
  },
  {
    name: 'C++ compiler',
    languages: ['c++'],
    remedy: 'Install one (Debian: `apt-get install g++`), or set CXX.',
    run: () => compiler(process.env.CXX || 'c++', 'check.cc', 'string'),
  },
  {
    name: 'native host',
    languages: ['c', 'c++'],
    remedy: 'Install Outrigger again, or set OUTRIGGER_NATIVE_HOST to a build for this machine.',
    run: () => runHost({ native: {} }),
  },
];

/** What .NET needs, on any system. */
export const dotnetChecks: readonly Check[] = [
  {
    name: '.NET runtime',
    languages: ['dotnet'],
    remedy: `Install the ASP.NET Core runtime, version ${DOTNET_VERSION} or later, from ${DOTNET_DOWNLOAD}.`,
    run: () => dotnet('runtime', /^Microsoft\.AspNetCore\.App (\d+)\S*/gm),
  },
  {
    name: '.NET SDK',
    languages: ['dotnet'],
    remedy: `Binding a NuGet package or a project needs it. Install version ${DOTNET_VERSION} or later from ${DOTNET_DOWNLOAD}.`,
    run: () => dotnet('sdk', /^(\d+)\S*/gm),
  },
  {
    name: '.NET host',
    languages: ['dotnet'],
    remedy: 'Install the .NET runtime and then Outrigger again, or set OUTRIGGER_DOTNET_HOST to outrigger-host.dll.',
    run: () => runHost({ dotnet: {} }),
  },
];

/** A compiler counts only if it has its standard headers, and can link a shared library. */
function compiler(command: string, file: string, header: string): string {
  const argv = command.trim().split(/\s+/);
  const folder = mkdtempSync(join(tmpdir(), 'outrigger-doctor-'));
  try {
    writeFileSync(join(folder, file), `#include <${header}>\nint check(void) { return 0; }\n`);
    execute([...argv, '-shared', '-fPIC', join(folder, file), '-o', join(folder, 'check.so')]);
    return execute([...argv, '--version']).split('\n')[0] ?? command;
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

function dotnet(need: 'runtime' | 'sdk', versions: RegExp): string {
  const program = findDotnet(need, 'Outrigger');
  const found = [...execute([program, `--list-${need}s`]).matchAll(versions)].findLast(
    ([, major]) => Number(major) >= DOTNET_VERSION,
  );
  if (!found) throw new Error(`${program} has no ${need} of version ${DOTNET_VERSION} or later.`);
  return found[0];
}
