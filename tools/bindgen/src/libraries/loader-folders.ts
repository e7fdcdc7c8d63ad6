import { existsSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { entriesOf } from '../files/folder-entries.js';
import { matcher } from '../names/pattern.js';

/** The folders that the system's loader searches by default, with symbolic links resolved. */
export function loaderFolders(): string[] {
  const multiarch = entriesOf('/usr/lib').filter((name) => name.includes('-linux-'));
  const folders = [
    ...configured('/etc/ld.so.conf'),
    ...multiarch.map((name) => join('/usr/lib', name)),
    ...['/usr/local/lib', '/usr/lib64', '/lib64', '/usr/lib', '/lib'],
  ];
  return [...new Set(folders.filter((folder) => existsSync(folder)).map((folder) => realpathSync(folder)))];
}

/** The folders that an `ld.so.conf` file lists, with those of the files that it includes. */
function configured(file: string): string[] {
  const lines = existsSync(file) ? readFileSync(file, 'utf8').split('\n') : [];
  return lines.flatMap((line) => {
    const [first = '', second = ''] = line.replace(/#.*/, '').trim().split(/\s+/);
    if (first !== 'include') return first.startsWith('/') ? [first] : [];
    const folder = resolve(dirname(file), dirname(second));
    return entriesOf(folder)
      .filter(matcher([basename(second)]))
      .flatMap((name) => configured(join(folder, name)));
  });
}
