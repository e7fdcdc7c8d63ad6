import { existsSync, readFileSync } from 'node:fs';
import {
  ObjectFileError,
  type ProgramRequirements,
  readProgramRequirements,
} from '../object-files/read-object-file.js';

/**
 * Whether this system can start a program. A program that was built for glibc runs neither on musl
 * nor on an older glibc, and the native host then has to be built from its sources.
 */
export function fitsThisSystem(program: string): boolean {
  const { loader, symbolVersions } = requirementsOf(program);
  if (loader === undefined) return true;
  if (!existsSync(loader)) return false;
  // glibc's loader holds the text that it prints for `--version`.
  const installed = /release version 2\.(\d+)/.exec(readFileSync(loader, 'latin1'))?.[1];
  if (installed === undefined) return true;
  const needed = symbolVersions.flatMap((version) => /^GLIBC_2\.(\d+)/.exec(version)?.[1] ?? []);
  return needed.every((minor) => Number(minor) <= Number(installed));
}

/** A file that cannot be read as a program, such as a script, is left for the system to judge. */
function requirementsOf(program: string): ProgramRequirements {
  try {
    return readProgramRequirements(program);
  } catch (error) {
    if (error instanceof ObjectFileError) return { loader: undefined, symbolVersions: [] };
    throw error;
  }
}
