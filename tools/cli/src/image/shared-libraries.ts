import { spawnSync } from 'node:child_process';

import { basename, posix, resolve } from 'node:path';
import { identifyObjectFile, OutriggerError } from '#client';
import type { ImageFiles } from './image-files.js';
import { layout } from './layout.js';

/** The parts of glibc. They must match the loader, so a base image supplies all of them or none. */
const glibc = /^(ld-linux.*|ld64|lib(c|m|mvec|dl|rt|pthread|util|resolv|anl))\.so/;

/**
 * Parses what the loader prints for `ldd`. It maps the name by which each library is asked for to
 * the library's path, or to undefined if it is missing.
 */
function parseTrace(trace: string): Map<string, string | undefined> {
  const lines = [...trace.matchAll(/^\t(.+?)(?: => (?:not found|(.+) \(0x\w+\))| \(0x\w+\))$/gm)];
  return new Map(
    lines
      // The vDSO, which the kernel maps into every process, has no file to copy.
      .filter(([line, name = '']) => line.includes(' => ') || name.includes('/'))
      .map(([line, name = '', path]) => [name, line.includes(' => ') ? path : name]),
  );
}

/**
 * The file that `program` would get if it asked the loader for this name. Neither of them is run.
 */
export function findLibrary(name: string, program: string): string | undefined {
  const env = { ...process.env, LD_TRACE_LOADED_OBJECTS: '1', LD_PRELOAD: name };
  return parseTrace(spawnSync(program, { env, encoding: 'utf8' }).stdout ?? '').get(name);
}

/**
 * Adds the loader and every library that the image's files link to, as this machine resolves them.
 * Returns the libraries that this machine lacks, each with the file that needs it.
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
  return identifyObjectFile(file)?.format === 'elf';
}
