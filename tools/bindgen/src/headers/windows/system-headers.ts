// Finds the headers of Windows and of its C library: the Windows SDK's, MinGW's, or our own.
import { existsSync } from 'node:fs';
import { delimiter, join, sep } from 'node:path';
import { fileURLToPath } from 'node:url';
import type { NativeOptions } from '../../config/native-schema.js';
import { BindError } from '../../errors/bind-error.js';
import { canonicalPath } from '../../files/canonical-path.js';
import { findPath } from '../../files/find-path.js';
import { newestFirst, visualStudioTools } from '../../files/visual-studio.js';
import type { Target } from '../../target/target.js';

/** One set of system headers. */
export interface SystemHeaders {
  readonly kind: NonNullable<NativeOptions['windowsHeaders']>;
  /** Where they are, in the order of searching. */
  readonly folders: readonly string[];
}

const BUILT_IN = canonicalPath(fileURLToPath(new URL('../../../include', import.meta.url)));

const REMEDIES = {
  sdk: 'the Windows SDK and the headers of Visual C++ were not found. Install Visual Studio or its Build Tools',
  mingw: "MinGW's headers were not found. Install mingw-w64, and put its compiler on the PATH",
};

/** One of the folders of headers that Outrigger ships. */
export function builtInFolder(name: 'c' | 'windows' | 'mingw-as-msvc'): string {
  return join(BUILT_IN, name);
}

/** Whether a file is one of the headers that Outrigger ships. */
export function isBuiltIn(file: string): boolean {
  return file.startsWith(BUILT_IN + sep);
}

/**
 * The sets of headers to try for a Windows target: the best that is installed, and then our own.
 * If the user has `chosen` one, it is the only one.
 */
export function systemHeadersFor(
  target: Target,
  chosen: SystemHeaders['kind'] | undefined,
  env: NodeJS.ProcessEnv = process.env,
): SystemHeaders[] {
  const builtIn: SystemHeaders = { kind: 'built-in', folders: [builtInFolder('windows'), builtInFolder('c')] };
  if (chosen === 'built-in') return [builtIn];
  if (chosen === 'sdk' && target.abi === 'gnu') {
    throw new BindError("windowsHeaders: the Windows SDK cannot be read for a DLL that MinGW built. Choose 'mingw'.");
  }
  const find = (kind: 'sdk' | 'mingw'): SystemHeaders | undefined => {
    const folders = kind === 'sdk' ? findSdk(env) : findMingw(target, env);
    return folders && { kind, folders: folders.map(canonicalPath) };
  };
  if (chosen) {
    const found = find(chosen);
    if (!found) throw new BindError(`windowsHeaders: ${REMEDIES[chosen]}, or choose 'built-in'.`);
    return [found];
  }
  const installed = (target.abi === 'microsoft' ? find('sdk') : undefined) ?? find('mingw');
  return installed ? [installed, builtIn] : [builtIn];
}

/** The SDK's folders with that of Visual C++, whose headers the SDK's include. */
function findSdk(env: NodeJS.ProcessEnv): string[] | undefined {
  const isComplete = (folders: readonly string[]) =>
    ['windows.h', 'vcruntime.h', 'corecrt.h'].every((name) => folders.some((folder) => findPath(folder, name)));
  // A developer command prompt lists them all.
  const listed = (env.INCLUDE ?? '').split(';').flatMap((folder) => (folder && findPath('.', folder)) || []);
  if (isComplete(listed)) return listed;

  const compiler = visualStudioTools(env)
    .flatMap((tools) => newestFirst(join(tools, 'MSVC')))
    .map((version) => join(version, 'include'))
    .find((folder) => findPath(folder, 'vcruntime.h'));
  if (!compiler) return undefined;
  const programs = env['ProgramFiles(x86)'];
  return [env.WindowsSdkDir, programs && join(programs, 'Windows Kits', '10')]
    .flatMap((kit) => (kit ? newestFirst(join(kit, 'Include')) : []))
    .map((version) => [compiler, ...['ucrt', 'shared', 'um'].map((part) => join(version, part))])
    .find(isComplete);
}

/** MinGW's headers are the same for both processors, so those of the other one will do. */
function findMingw({ architecture }: Target, env: NodeJS.ProcessEnv): string[] | undefined {
  const processors = architecture === 'ia32' ? ['i686', 'x86_64'] : ['x86_64', 'i686'];
  const onPath = (env.PATH ?? '').split(delimiter).flatMap((bin) => (bin ? join(bin, '..') : []));
  const msys = ['ucrt64', 'mingw64', 'mingw32'].map((name) => join(`${env.SystemDrive ?? 'C:'}/msys64`, name));
  const prefixes = [...onPath, ...(process.platform === 'win32' ? msys : [])];
  const folder = [
    ...processors.flatMap((processor) =>
      prefixes.flatMap((prefix) => [
        join(prefix, `${processor}-w64-mingw32/include`),
        join(prefix, `${processor}-w64-mingw32/sys-root/mingw/include`),
      ]),
    ),
    ...prefixes.flatMap((prefix) => [join(prefix, 'include'), join(prefix, 'share/mingw-w64/include')]),
  ].find((each) => existsSync(join(each, '_mingw_mac.h')));
  return folder === undefined ? undefined : [folder];
}
