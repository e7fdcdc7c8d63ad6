import { existsSync, statSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { CursorKind } from '../clang/kinds.js';
import { type Diagnostic, TranslationUnit } from '../clang/translation-unit.js';
import { BindError } from '../errors/bind-error.js';
import { entriesOf } from '../files/folder-entries.js';
import { didYouMean } from '../names/did-you-mean.js';
import type { Target } from '../target/target.js';

/** The headers to parse, and how to compile them. */
export interface HeaderRequest {
  /** Paths, or names on the include path. */
  readonly headers: readonly string[];
  readonly target: Target;
  readonly language: 'c' | 'c++';
  readonly flags: readonly string[];
  readonly baseDirectory: string;
}

/** Headers that parsed with no errors. */
export interface ParsedHeaders {
  /** The parsed headers. The caller must dispose this. */
  readonly unit: TranslationUnit;
  /** Where the headers were found. */
  readonly paths: string[];
  /**
   * The standard headers that had to be included first, because the headers use them without
   * including them.
   */
  readonly prelude: string[];
}

/**
 * The standard headers that others most often use without including them. They are tried if the
 * first parse fails.
 */
const PRELUDE = ['stddef.h', 'stdint.h', 'stdbool.h', 'stdarg.h', 'stdio.h', 'time.h', 'sys/types.h'];
const SHOWN_ERRORS = 10;

/** Parses headers, in order, or throws a `BindError` that says what is wrong with them. */
export function parseHeaders(request: HeaderRequest): ParsedHeaders {
  const alone = attempt(request, []);
  const { errors } = alone.unit;
  if (errors.length === 0) return alone;
  const message = describeFailure(request, alone.unit, errors);
  alone.unit.dispose();
  const helped = attempt(request, PRELUDE);
  if (helped.unit.errors.length === 0) return helped;
  helped.unit.dispose();
  throw new BindError(message);
}

function attempt({ headers, language, flags, baseDirectory }: HeaderRequest, prelude: string[]): ParsedHeaders {
  const path = join(baseDirectory, `outrigger-headers.${language === 'c' ? 'c' : 'cc'}`);
  const lines = [...prelude.map((name) => `<${name}>`), ...headers.map((header) => quoted(header, baseDirectory))];
  const unit = TranslationUnit.parse({
    path,
    text: lines.map((line) => `#include ${line}\n`).join(''),
    flags: ['-x', language, `-working-directory=${baseDirectory}`, ...flags],
  });
  const found = unit.cursors
    .filter((cursor) => cursor.kind === CursorKind.InclusionDirective && cursor.location.file === path)
    .map((directive) => directive.includedFile);
  return { unit, paths: found.slice(prelude.length), prelude: found.slice(0, prelude.length) };
}

/**
 * Writes the operand of the `#include` for a header. A local file takes precedence over the include
 * path.
 */
function quoted(header: string, baseDirectory: string): string {
  const local = resolve(baseDirectory, header);
  const isLocal = existsSync(local) && !statSync(local).isDirectory();
  const name = isLocal ? local : header;
  if (/[\r\n]|".*>|>.*"/.test(name)) {
    throw new BindError(`No #include can name ${JSON.stringify(name)}. Rename it.`);
  }
  return name.includes('>') || (isLocal && !name.includes('"')) ? `"${name}"` : `<${name}>`;
}

/** Writes the message for headers that do not parse, with the first errors and a remedy. */
function describeFailure(request: HeaderRequest, unit: TranslationUnit, errors: readonly Diagnostic[]): string {
  const { headers, baseDirectory } = request;
  const absent = errors.find(({ message }) => /file not found/.test(message));
  const header = absent?.file === unit.request.path ? headers[absent.line - 1] : undefined;
  if (header !== undefined) {
    const beside = [baseDirectory, '/usr/include'].flatMap((folder) => entriesOf(dirname(resolve(folder, header))));
    const suggestion = didYouMean(
      basename(header),
      beside.filter((name) => /\.h\w*$/.test(name)),
    );
    return (
      `The header '${header}' was not found in ${baseDirectory} or on the include path.${suggestion} ` +
      "Give its path, add its folder with -I, or install the library's development package."
    );
  }
  // If a file is missing, the other errors are only its consequences.
  const causes = absent ? [absent] : errors;
  const lines = causes
    .slice(0, SHOWN_ERRORS)
    .map(({ file, line, column, message }) => `  ${file ? `${file}:${line}:${column}: ` : ''}${message}`);
  if (causes.length > SHOWN_ERRORS) lines.push(`  and ${causes.length - SHOWN_ERRORS} more`);
  const heading = `${headers.join(', ')} ${headers.length > 1 ? 'do' : 'does'} not compile as ${request.language.toUpperCase()}:`;
  return [heading, ...lines, remedyFor(request, absent)].join('\n');
}

function remedyFor(request: HeaderRequest, absent: Diagnostic | undefined): string {
  if (request.language === 'c') {
    const { unit } = attempt({ ...request, language: 'c++' }, []);
    const isCpp = unit.errors.length === 0;
    unit.dispose();
    if (isCpp) return 'It compiles as C++: add --language c++.';
  }
  if (absent) {
    return 'Add the folder of that file with -I or --pkg-config, or install the package that has it.';
  }
  return 'It may need a macro (-D), a folder (-I), or another header before it (--header, more than once).';
}
