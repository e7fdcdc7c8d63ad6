import { join } from 'node:path';
import { entriesOf } from './folder-entries.js';

/** The `VC/Tools` folder of each installation of Visual Studio or its Build Tools. */
export function visualStudioTools(env: NodeJS.ProcessEnv): string[] {
  const installed = [env.ProgramFiles, env['ProgramFiles(x86)']]
    .flatMap((programs) => (programs ? newestFirst(join(programs, 'Microsoft Visual Studio')) : []))
    .flatMap(newestFirst)
    .map((edition) => join(edition, 'VC'));
  return [...(env.VCINSTALLDIR ? [env.VCINSTALLDIR] : []), ...installed].map((folder) => join(folder, 'Tools'));
}

/** The paths of a folder's entries, which are named by version. */
export function newestFirst(folder: string): string[] {
  return entriesOf(folder)
    .reverse()
    .map((name) => join(folder, name));
}
