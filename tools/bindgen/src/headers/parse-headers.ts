import { statSync } from 'node:fs';
import { join } from 'node:path';
import { CursorKind } from '../clang/kinds.js';
import type { Diagnostic, TranslationUnit } from '../clang/translation-unit.js';
import { BindError } from '../errors/bind-error.js';
import { canonicalPath } from '../files/canonical-path.js';
import { findPath } from '../files/find-path.js';
import type { Target } from '../target/target.js';
import {
  byNearness,
  describeMissingHeader,
  isMissingFile,
  listErrors,
  type ParseFailure,
  remedyFor,
} from './parse-failure.js';
import { parseRepairingIncludes } from './repair-includes.js';
import { type Setup, setupsFor } from './setups.js';
import { untypedParameters } from './untyped-parameters.js';
import { namesIn } from './windows/prelude.js';
import { isBuiltIn, type SystemHeaders } from './windows/system-headers.js';

/** The headers to parse, and how to compile them. */
export interface HeaderRequest {
  /** Paths, or names on the include path. */
  readonly headers: readonly string[];
  readonly target: Target;
  readonly language: 'c' | 'c++';
  readonly flags: readonly string[];
  readonly baseDirectory: string;
  /** The system headers that the user chose for a Windows target, if any. */
  readonly windowsHeaders?: SystemHeaders['kind'] | undefined;
}

/** Headers that parsed with no errors. */
export interface ParsedHeaders {
  /** The parsed headers. The caller must dispose this. */
  readonly unit: TranslationUnit;
  /** Where the headers were found. */
  readonly paths: string[];
  /** The headers that had to be included first, because the named ones use them without including them. */
  readonly prelude: string[];
  /** The flags that chose the target and its system headers. They are clang's, for a Windows target. */
  readonly systemFlags: readonly string[];
  /**
   * Where Windows's definitions came from. It is undefined for a Linux library whose headers
   * compile without them.
   */
  readonly windows: SystemHeaders | undefined;
}

const OWN_DEFINITIONS =
  "Outrigger's own Windows headers have only the usual types and macros. " +
  'For all of Windows, install the Windows SDK with Visual C++, or MinGW.';

/** Parses headers, in order, or throws a `BindError` that says what is wrong with them. */
export function parseHeaders(request: HeaderRequest): ParsedHeaders {
  const outcome = trySetups(request);
  if ('errors' in outcome) throw new BindError(describeFailure(request, outcome));
  if (!outcome.paths.every(isBuiltIn)) return outcome;
  outcome.unit.dispose();
  throw new BindError(`No functions were found in ${request.headers.join(', ')}. ${OWN_DEFINITIONS}`);
}

/** Returns the first parse that has no errors, or else the failure that came nearest. */
function trySetups(request: HeaderRequest): ParsedHeaders | ParseFailure {
  const failures: ParseFailure[] = [];
  let failed: TranslationUnit | undefined;
  try {
    for (const setup of setupsFor(request.target, request.windowsHeaders, () => namesIn(failed as TranslationUnit))) {
      const parsed = attempt(request, setup);
      const source = parsed.unit.request;
      const errors = errorsIn(parsed);
      if (errors.length === 0) return parsed;
      failed?.dispose();
      failed = parsed.unit;
      // The named headers are on the last lines of the main file.
      const absent = errors.find(isMissingFile);
      const fromEnd = absent?.file === source.path ? absent.line - source.text.split('\n').length : undefined;
      failures.push({ setup, errors, missingHeader: fromEnd === undefined ? undefined : request.headers.at(fromEnd) });
    }
    return failures.sort(byNearness)[0] as ParseFailure;
  } finally {
    failed?.dispose();
  }
}

function errorsIn({ unit, windows }: ParsedHeaders): Diagnostic[] {
  const { errors } = unit;
  return errors.length === 0 && windows ? untypedParameters(unit) : errors;
}

function attempt(request: HeaderRequest, setup: Setup): ParsedHeaders {
  const { headers, flags, baseDirectory } = request;
  const { includes = [], directives = [], asCpp = false, windows } = setup;
  const language = asCpp ? 'c++' : request.language;
  const folder = canonicalPath(baseDirectory);
  const path = join(folder, `outrigger-headers.${language === 'c' ? 'c' : 'cc'}`);
  // The directives get a file of their own, so that a shim can include them too.
  const files = new Map(directives.length > 0 ? [[join(folder, 'outrigger-prelude.h'), asText(directives)]] : []);
  const before = [...[...files.keys()].map((file) => operandFor(file, true)), ...includes.map((name) => `<${name}>`)];
  const operands = [...before, ...headers.map((header) => operandOfHeader(header, baseDirectory))];
  const unit = parseRepairingIncludes({
    path,
    files,
    flattens: asCpp,
    text: asText(operands.map((operand) => `#include ${operand}`)),
    flags: ['-x', language, `-working-directory=${baseDirectory}`, ...setup.flags, ...flags],
  });
  const found = unit.cursors
    .filter((cursor) => cursor.kind === CursorKind.InclusionDirective && cursor.location.file === path)
    .map((directive) => directive.includedFile);
  const [prelude, paths] = [found.slice(0, before.length), found.slice(before.length)];
  return { unit, paths, prelude, systemFlags: setup.flags, windows };
}

function asText(lines: readonly string[]): string {
  return lines.map((line) => `${line}\n`).join('');
}

/** A local file takes precedence over the include path. */
function operandOfHeader(header: string, baseDirectory: string): string {
  const local = findPath(baseDirectory, header);
  return local && !statSync(local).isDirectory() ? operandFor(local, true) : operandFor(header, false);
}

/** Writes the operand of an `#include`. */
function operandFor(name: string, isLocal: boolean): string {
  if (/[\r\n]|".*>|>.*"/.test(name)) {
    throw new BindError(`No #include can name ${JSON.stringify(name)}. Rename it.`);
  }
  return name.includes('>') || (isLocal && !name.includes('"')) ? `"${name}"` : `<${name}>`;
}

/** Writes the message for headers that do not parse, with the first errors and a remedy. */
function describeFailure(request: HeaderRequest, failure: ParseFailure): string {
  const { headers, language, target } = request;
  const isLimited = target.system === 'win32' && failure.setup.windows?.kind === 'built-in';
  const notes = isLimited ? [OWN_DEFINITIONS] : [];
  if (failure.missingHeader !== undefined) {
    return [describeMissingHeader(failure.missingHeader, request.baseDirectory), ...notes].join('\n');
  }
  const heading = `${headers.join(', ')} ${headers.length > 1 ? 'do' : 'does'} not compile as ${failure.setup.asCpp ? 'C or C++' : language.toUpperCase()}:`;
  const isCpp = language === 'c' && target.system === 'linux' && compilesAsCpp(request, failure.setup);
  const advice = isCpp ? ['It compiles as C++: add --language c++.'] : [remedyFor(failure), ...notes];
  return [heading, ...listErrors(failure), ...advice].join('\n');
}

function compilesAsCpp(request: HeaderRequest, setup: Setup): boolean {
  const { unit } = attempt({ ...request, language: 'c++' }, setup);
  const compiles = unit.errors.length === 0;
  unit.dispose();
  return compiles;
}
