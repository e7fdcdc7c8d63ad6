import { spawnSync } from 'node:child_process';
import { closeSync, openSync, readSync } from 'node:fs';
import { basename, posix, resolve } from 'node:path';
import { OutriggerError } from '#client';
import type { ImageFiles } from './image-files.js';
import { layout } from './layout.js';

/** These must match the loader, so a base image supplies them all or none. */
const glibc = /^(ld-linux.*|ld64|lib(c|m|mvec|dl|rt|pthread|util|resolv|anl))\.so/;

/** The libraries that the system's loader lists, by the names that they are asked for; unset if one is missing. */
function parseTrace(trace: string): Map<string, string | undefined> {
  const lines = [...trace.matchAll(/^\t(.+?)(?: => (?:not found|(.+) \(0x\w+\))| \(0x\w+\))$/gm)];
  return new Map(
    lines
      // The kernel's own object has no file.
      .filter(([line, name = '']) => line.includes(' => ') || name.includes('/'))
      .map(([line, name = '', path]) => [name, line.includes(' => ') ? path : name]),
  );
}

/** The file that `program` would get if it asked the loader for this name. Nothing of either is run. */
export function findLibrary(name: string, program: string): string | undefined {
  const env = { ...process.env, LD_TRACE_LOADED_OBJECTS: '1', LD_PRELOAD: name };
  return parseTrace(spawnSync(program, { env, encoding: 'utf8' }).stdout ?? '').get(name);
}

/**
 * Adds all that the image's programs and libraries link to, and the loader, as this machine resolves them.
 * Returns what it lacks, and which file needs it.
 */
export function addDependencies(files: ImageFiles, hasBase: boolean): { name: string; neededBy: string }[] {
  const sources = files.sources();
  // One library may need another that is only found because it was loaded first.
  const present = new Set(sources.map((source) => basename(source)));
  return sources.filter(isElf).flatMap((source) => {
    const { stdout, error } = spawnSync('ldd', [source], { encoding: 'utf8' });
    if (error) throw new OutriggerError('unavailable', `Cannot run ldd: ${error.message}. Install glibc's tools.`);
    return [...parseTrace(stdout)].flatMap(([name, path]) => {
      if (!path) return present.has(name) ? [] : [{ name, neededBy: source }];
      if (hasBase && glibc.test(basename(name))) return [];
      files.copy(resolve(path), name.includes('/') ? posix.resolve('/', name) : `${layout.libraries}/${name}`);
      return [];
    });
  });
}

function isElf(file: string): boolean {
  const [descriptor, magic] = [openSync(file, 'r'), Buffer.alloc(4)];
  try {
    readSync(descriptor, magic);
  } finally {
    closeSync(descriptor);
  }
  return magic.toString('latin1') === '\x7fELF';
}
