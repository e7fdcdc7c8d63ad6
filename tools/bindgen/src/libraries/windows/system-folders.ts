import { existsSync, realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { delimiter, dirname, join } from 'node:path';
import { entriesOf } from '../../files/folder-entries.js';

/**
 * The folders that hold the system's own DLLs, in both widths: those of Windows, or elsewhere those
 * of Wine. A folder's name does not tell its width, since Windows redirects `System32` for a 32-bit
 * process.
 */
export function systemFolders(env: NodeJS.ProcessEnv = process.env): string[] {
  const folders = process.platform === 'win32' ? windowsFolders(env) : wineFolders(env);
  return [...new Set(folders.filter((folder) => existsSync(folder)).map((folder) => realpathSync(folder)))];
}

function windowsFolders(env: NodeJS.ProcessEnv): string[] {
  return ['System32', 'SysWOW64', 'Sysnative'].map((name) => join(env.SystemRoot || 'C:\\Windows', name));
}

/** The user's Wine prefix comes first. Wine's installed DLLs serve if it has not been made yet. */
function wineFolders(env: NodeJS.ProcessEnv): string[] {
  const windows = join(env.WINEPREFIX || join(homedir(), '.wine'), 'drive_c/windows');
  const programs = (env.PATH ?? '').split(delimiter).map((folder) => join(folder, 'wine'));
  const roots = programs.filter((path) => existsSync(path)).map((path) => dirname(dirname(realpathSync(path))));
  const multiarch = entriesOf('/usr/lib').filter((name) => name.includes('-linux-'));
  const installed = [
    ...[...roots, '/usr'].flatMap((root) => ['lib', 'lib64', 'lib32'].map((name) => join(root, name))),
    ...multiarch.map((name) => join('/usr/lib', name)),
  ];
  return [
    join(windows, 'system32'),
    join(windows, 'syswow64'),
    ...installed.flatMap((folder) => [join(folder, 'wine/x86_64-windows'), join(folder, 'wine/i386-windows')]),
  ];
}
