import { dirname, sep } from 'node:path';
import { groupBy } from '#client';
import type { Cursor } from '../clang/cursor.js';
import { CursorKind } from '../clang/kinds.js';
import type { Exports } from '../libraries/exports.js';
import type { ParsedHeaders } from './parse-headers.js';
import { isReserved, isStandardHeader } from './standard-headers.js';
import { isSystemFile, systemDeclarations } from './windows/system-declarations.js';

/** A folder in which unrelated libraries put their headers side by side. */
const SHARED_FOLDER = /^\/usr(\/local)?\/include(\/[^/]+-linux-[^/]+)?$/;
const CONTAINERS = [CursorKind.Namespace, CursorKind.LinkageSpec, CursorKind.UnexposedDecl];

type CursorsByFile = ReadonlyMap<string, readonly Cursor[]>;

/** Makes the test of whether a declaration is the library's, and not that of something it includes. */
export function ownDeclarations(
  { unit, paths, windows }: ParsedHeaders,
  exports: Exports,
): (cursor: Cursor) => boolean {
  const byFile = groupBy(declarationsIn(unit.cursors), (cursor) => cursor.location.file);
  const isExported = ({ symbol }: Cursor) => exports.isOwn(symbol);
  const isOfWindows = (file: string) => windows !== undefined && isSystemFile(file, windows);
  const files = ownFiles(byFile, paths, isExported, isOfWindows);
  const reached = [...includedBy(paths, byFile)].filter(isOfWindows);
  const ownsInWindows = systemDeclarations(
    new Map(reached.map((file) => [file, byFile.get(file) ?? []])),
    files,
    isExported,
  );
  return (cursor) => {
    const { file } = cursor.location;
    return isOfWindows(file) ? ownsInWindows(cursor, file) : files.has(file);
  };
}

/** The headers, with all that they include at any depth. */
function includedBy(headers: readonly string[], byFile: CursorsByFile): Set<string> {
  const files = new Set(headers);
  for (const file of files) {
    for (const cursor of byFile.get(file) ?? []) {
      if (cursor.kind === CursorKind.InclusionDirective) files.add(cursor.includedFile);
    }
  }
  return files;
}

/**
 * Decides which headers are the library's own, so that their declarations are bound. They are the
 * named headers, and those of their includes that belong to the library.
 *
 * An included header belongs if the library exports at least half of its functions. Unless it is a
 * standard header, it also belongs if it is stored with the header that includes it, or if it has
 * only types and constants.
 */
function ownFiles(
  byFile: CursorsByFile,
  headers: readonly string[],
  isExported: (declaration: Cursor) => boolean,
  isOfWindows: (file: string) => boolean,
): Set<string> {
  const belongs = (directive: Cursor, includer: string): boolean => {
    const file = directive.includedFile;
    // Another library may be installed among Windows's headers. It names its own with quotes.
    if (isOfWindows(file) && !(isOfWindows(includer) && directive.source.includes('"'))) return false;
    const cursors = byFile.get(file) ?? [];
    const functions = cursors
      .flatMap(functionsIn)
      .filter((each) => each.hasExternalLinkage && !each.isInline && !isReserved(each.name) && !each.isPure);
    const exported = functions.filter(isExported).length;
    const isSystem = cursors[0]?.inSystemHeader ?? true;
    if (exported > 0 && exported * 2 >= functions.length) return true;
    if (isSystem && isStandardHeader(directive.name)) return false;
    if (liesWith(file, includer) || (!isSystem && (exported > 0 || directive.source.includes('"')))) {
      return true;
    }
    if (directive.source.includes('"') && dirname(file) === dirname(includer)) return true;
    return functions.length === 0 && !leadsToNamespace(file, new Set());
  };
  // An umbrella header of another C++ library, such as Boost, declares nothing itself. It is
  // recognized by the namespaces in what it includes.
  const leadsToNamespace = (file: string, seen: Set<string>): boolean => {
    if (seen.has(file)) return false;
    seen.add(file);
    return (byFile.get(file) ?? []).some(
      (each) =>
        each.kind === CursorKind.Namespace ||
        (each.kind === CursorKind.InclusionDirective && leadsToNamespace(each.includedFile, seen)),
    );
  };
  const own = new Set(headers);
  for (const includer of own) {
    for (const cursor of byFile.get(includer) ?? []) {
      const isNew =
        cursor.kind === CursorKind.InclusionDirective && cursor.includedFile && !own.has(cursor.includedFile);
      if (isNew && belongs(cursor, includer)) own.add(cursor.includedFile);
    }
  }
  return own;
}

/** A function itself, or the methods of a class. */
function functionsIn(cursor: Cursor): Cursor[] {
  if (cursor.kind === CursorKind.Function) return [cursor];
  const members = cursor.kind === CursorKind.Class || cursor.kind === CursorKind.Struct ? cursor.children : [];
  return members.filter(({ kind }) => kind === CursorKind.Method);
}

function declarationsIn(cursors: readonly Cursor[]): Cursor[] {
  return cursors.flatMap((cursor) =>
    CONTAINERS.includes(cursor.kind) ? [cursor, ...declarationsIn(cursor.children)] : cursor,
  );
}

/**
 * Whether a header is stored with its includer. For example, `git2/oid.h` is stored with `git2.h`,
 * and with every other header under `git2/`.
 */
function liesWith(file: string, includer: string): boolean {
  if (SHARED_FOLDER.test(dirname(includer))) {
    return file.startsWith(includer.replace(/\.\w+$/, '') + sep);
  }
  return file.startsWith((outermostOwnFolder(includer) ?? dirname(includer)) + sep);
}

/**
 * For a header under a shared folder such as `/usr/include`, the subfolder of that which contains
 * it.
 */
function outermostOwnFolder(path: string): string | undefined {
  const parent = dirname(path);
  if (parent === path) return undefined;
  return SHARED_FOLDER.test(parent) ? path : outermostOwnFolder(parent);
}
