import { existsSync, readdirSync, readFileSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { matcher } from './pattern.js';

/** The folders that the system's loader searches with no help, without symbolic links. */
export function loaderFolders(): string[] {
  const multiarch = entriesOf('/usr/lib').filter((name) => name.includes('-linux-'));
  const folders = [
    ...configured('/etc/ld.so.conf'),
    ...multiarch.map((name) => join('/usr/lib', name)),
    ...['/usr/local/lib', '/usr/lib64', '/lib64', '/usr/lib', '/lib'],
  ];
  return [...new Set(folders.filter((folder) => existsSync(folder)).map((folder) => realpathSync(folder)))];
}

/** The names in a folder, or none if it cannot be read. */
export function entriesOf(folder: string): string[] {
  try {
    return readdirSync(folder).sort((a, b) => a.localeCompare(b, 'en', { numeric: true }));
  } catch {
    return [];
  }
}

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
