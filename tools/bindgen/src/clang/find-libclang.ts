import { existsSync, readdirSync, realpathSync, statSync } from 'node:fs';
import { delimiter, dirname, join } from 'node:path';
import { newestFirst, visualStudioTools } from '../files/visual-studio.js';

const LIBRARY_FILE = /^libclang(-\d+(\.\d+)?)?\.(so(\.\d+)*|dylib|dll)$/;

/**
 * Lists the files that may be libclang, best first. If `OUTRIGGER_LIBCLANG` names a file or a
 * folder, only that is searched.
 */
export function findLibclang(env: NodeJS.ProcessEnv = process.env): string[] {
  const chosen = env.OUTRIGGER_LIBCLANG;
  if (chosen) {
    return existsSync(chosen) && statSync(chosen).isDirectory() ? matching(chosen, LIBRARY_FILE) : [chosen];
  }
  const folders = [
    ...(env.LIBCLANG_PATH ? [env.LIBCLANG_PATH] : []),
    ...['/usr/lib', '/usr/lib64', '/usr/local', '/usr/lib/llvm']
      .flatMap((parent) => matching(parent, /^(llvm-?)?\d+$/))
      .flatMap((root) => [join(root, 'lib'), join(root, 'lib64')]),
    ...matching('/usr/lib', /-linux-/),
    '/usr/lib64',
    '/usr/lib',
    '/usr/local/lib',
    '/opt/homebrew/opt/llvm/lib',
    '/usr/local/opt/llvm/lib',
    '/Library/Developer/CommandLineTools/usr/lib',
    ...windowsFolders(env),
    ...(env.PATH ?? '').split(delimiter).flatMap((bin) => (bin ? [join(bin, '..', 'lib'), bin] : [])),
  ];
  return [...new Set(folders.flatMap((folder) => matching(folder, LIBRARY_FILE)))];
}

/** Where LLVM's installer, Visual Studio, conda and NuGet put libclang on Windows. */
function windowsFolders(env: NodeJS.ProcessEnv): string[] {
  const under = (root: string | undefined, ...parts: string[]) => (root ? [join(root, ...parts)] : []);
  const processor = process.arch === 'ia32' ? 'x86' : process.arch;
  const runtime = `win-${processor}`;
  const packages = env.USERPROFILE && (env.NUGET_PACKAGES ?? join(env.USERPROFILE, '.nuget', 'packages'));
  return [
    ...under(env.ProgramFiles, 'LLVM', 'bin'),
    ...visualStudioTools(env).map((tools) => join(tools, 'Llvm', processor === 'x86' ? '' : processor, 'bin')),
    ...under(env.CONDA_PREFIX, 'Library', 'bin'),
    ...under(packages, `libclang.runtime.${runtime}`)
      .flatMap(newestFirst)
      .map((version) => join(version, 'runtimes', runtime, 'native')),
  ];
}

/**
 * Finds the folder with the compiler's own headers, such as `include/stddef.h`. libclang often
 * cannot find it by itself.
 */
export function findResourceDirectory(library: string, majorVersion: string): string | undefined {
  const beside = [dirname(library), dirname(realpathSync(library))];
  const folders = [...beside, ...beside.map((folder) => join(folder, '..', 'lib')), '/usr/lib', '/usr/lib64']
    .flatMap((folder) => matching(join(folder, 'clang'), /^\d/))
    .filter((folder) => existsSync(join(folder, 'include', 'stddef.h')));
  return folders.find((folder) => new RegExp(`[\\\\/]${majorVersion}(\\.[\\d.]+)?$`).test(folder)) ?? folders[0];
}

/** The entries of a folder that match, highest version first. */
function matching(folder: string, pattern: RegExp): string[] {
  try {
    return readdirSync(folder)
      .filter((name) => pattern.test(name))
      .sort((a, b) => b.localeCompare(a, 'en', { numeric: true }))
      .map((name) => join(folder, name));
  } catch {
    return [];
  }
}
