import { mkdirSync, renameSync } from 'node:fs';
import { join } from 'node:path';
import { cache } from './paths.js';
import { run } from './run.js';

/** Builds a shared library from C or C++ sources, and returns its path. */
export async function compileLibrary(name: string, sources: string[], flags: string[] = []) {
  const directory = join(cache, 'libraries');
  mkdirSync(directory, { recursive: true });
  const library = join(directory, `lib${name}.so`);
  // Built aside, since another test file may be running the last build.
  const aside = `${library}.${process.pid}`;
  const compiler = sources.every((source) => source.endsWith('.c')) ? 'cc' : 'c++';
  const args = ['-shared', '-fPIC', '-g', '-O1', '-pthread', '-o', aside, ...sources, ...flags];
  const { code, stderr } = await run(compiler, args);
  if (code !== 0) throw new Error(`${compiler} could not build ${name}:\n${stderr}`);
  renameSync(aside, library);
  return library;
}
