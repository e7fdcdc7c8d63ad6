import { mkdirSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cache } from './paths.js';
import { run } from './run.js';

export const windowsRuntimes = ['win-x86', 'win-x64'] as const;

/** What `launch` needs to run a Windows host here. */
export const onWindows = process.platform === 'win32' ? {} : { command: ['wine'] };

/** A path of this machine, as a Windows host sees it. */
export const windowsPath = (path: string) => (process.platform === 'win32' ? path : `Z:${path.replaceAll('/', '\\')}`);

/** A file of a Debian package. On Windows, OUTRIGGER_TEST_DEBIAN_ROOT names a folder that has a copy of it. */
export const debianFile = (path: string) => join(process.env.OUTRIGGER_TEST_DEBIAN_ROOT ?? '/', path);

/** The clang that builds DLLs with Microsoft's ABI. */
export const clang = process.env.OUTRIGGER_TEST_CLANG ?? 'clang';

const PROCESSORS = { 'win-x86': 'i686', 'win-x64': 'x86_64' };

/** All that a DLL with Microsoft's ABI can call here, since MSVC's libraries are not to be had. */
const RUNTIME_FUNCTIONS = 'memcpy memset strlen strcmp strcpy malloc free _errno'.split(' ');

/**
 * Builds `name.dll` from C sources, and returns its path. MinGW builds it, or for the `microsoft` ABI
 * clang and lld, which have no system headers. A source may also be a `.def` file, or for MinGW a
 * DLL to link to.
 */
export async function compileDll(name: string, sources: string[], { runtime, abi = 'gnu', flags = [] as string[] }) {
  const directory = join(cache, 'libraries', `${runtime}-${abi}`);
  // Built aside, since another test file may be running the last build.
  const aside = join(directory, `${name}.${process.pid}`);
  mkdirSync(aside, { recursive: true });
  const built = join(aside, `${name}.dll`);
  const processor = PROCESSORS[runtime];
  if (abi === 'gnu') {
    await build(`${processor}-w64-mingw32-gcc`, [
      '-shared',
      '-O1',
      '-static-libgcc',
      '-o',
      built,
      ...sources,
      ...flags,
    ]);
  } else {
    await buildWithMicrosoftAbi(processor, sources, flags, aside, built);
  }
  const library = join(directory, `${name}.dll`);
  renameSync(built, library);
  rmSync(aside, { recursive: true });
  return library;
}

async function buildWithMicrosoftAbi(processor, sources, flags, folder, output) {
  const definitions = join(folder, 'ucrtbase.def');
  const imports = join(folder, 'ucrtbase.lib');
  writeFileSync(definitions, `LIBRARY ucrtbase.dll\nEXPORTS\n${RUNTIME_FUNCTIONS.join('\n')}\n`);
  await build(`${processor}-w64-mingw32-dlltool`, ['-d', definitions, '-l', imports, '-t', join(folder, 'stub')]);
  // Code that uses floating point refers to this variable, which the C runtime would define.
  const support = join(folder, 'floating-point.c');
  writeFileSync(support, 'int _fltused;\n');

  const inputs = [imports];
  for (const source of [...sources, support]) {
    const object = join(folder, `${basename(source)}.obj`);
    inputs.push(source.endsWith('.def') ? `/def:${source}` : object);
    if (source.endsWith('.def')) continue;
    const options = [`--target=${processor}-pc-windows-msvc`, '-O1', '-ffreestanding', '-mno-stack-arg-probe'];
    await build(clang, [...options, ...flags, '-c', source, '-o', object]);
  }
  await build('lld-link', ['/dll', '/noentry', '/nodefaultlib', '/safeseh:no', `/out:${output}`, ...inputs]);
}

async function build(program: string, args: string[]) {
  const { code, stdout, stderr } = await run(program, args);
  if (code !== 0) throw new Error(`${program} failed:\n${stdout}${stderr}`);
}
