import { basename, dirname, resolve } from 'node:path';
import type { Diagnostic } from '../clang/translation-unit.js';
import { entriesOf } from '../files/folder-entries.js';
import { didYouMean } from '../names/did-you-mean.js';
import type { Setup } from './setups.js';

/** One attempt to parse the headers, which had errors. */
export interface ParseFailure {
  readonly setup: Setup;
  readonly errors: readonly Diagnostic[];
  /** The named header that was not found, if that is what went wrong. */
  readonly missingHeader: string | undefined;
}

const SHOWN_ERRORS = 10;

export function isMissingFile({ message }: Diagnostic): boolean {
  return /file not found/.test(message);
}

/** Orders failures, with the one that came nearest to compiling first. */
export function byNearness(a: ParseFailure, b: ParseFailure): number {
  const missing = ({ errors }: ParseFailure) => errors.filter(isMissingFile).length;
  return missing(a) - missing(b) || a.errors.length - b.errors.length;
}

/** Writes the message for a named header that is nowhere to be found. */
export function describeMissingHeader(header: string, baseDirectory: string): string {
  const name = header.replaceAll('\\', '/');
  const beside = [baseDirectory, '/usr/include'].flatMap((folder) => entriesOf(dirname(resolve(folder, name))));
  const suggestion = didYouMean(
    basename(name),
    beside.filter((entry) => /\.h\w*$/.test(entry)),
  );
  return (
    `The header '${header}' was not found in ${baseDirectory} or on the include path.${suggestion} ` +
    "Give its path, add its folder with -I, or install the library's development package."
  );
}

/** Lists the first errors of a failure. */
export function listErrors({ errors }: ParseFailure): string[] {
  // If a file is missing, the other errors are only its consequences.
  const absent = errors.find(isMissingFile);
  const causes = absent ? [absent] : errors;
  const lines = causes
    .slice(0, SHOWN_ERRORS)
    .map(({ file, line, column, message }) => `  ${file ? `${file}:${line}:${column}: ` : ''}${message}`);
  return causes.length > SHOWN_ERRORS ? [...lines, `  and ${causes.length - SHOWN_ERRORS} more`] : lines;
}

export function remedyFor({ errors }: ParseFailure): string {
  if (errors.some(isMissingFile)) {
    return 'Add the folder of that file with -I or --pkg-config, or install the package that has it.';
  }
  return 'It may need a macro (-D), a folder (-I), or another header before it (--header, more than once).';
}
