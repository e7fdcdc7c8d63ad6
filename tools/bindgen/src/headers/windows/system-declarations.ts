// Decides which declarations of Windows's own headers are bound. For a vendor's library there are
// none, although its header includes them all. For `kernel32` they are what it exports.
import { basename, sep } from 'node:path';
import type { Cursor } from '../../clang/cursor.js';
import { CursorKind } from '../../clang/kinds.js';
import { isBuiltIn, type SystemHeaders } from './system-headers.js';

/** The headers whose constants and types are used with every library that is part of Windows. */
const SHARED = /^(minwindef|windef|winnt|winerror|minwinbase|winbase|handleapi)\.h$/i;

/** Whether a file is one of the system headers. */
export function isSystemFile(file: string, { folders }: SystemHeaders): boolean {
  return isBuiltIn(file) || folders.some((folder) => file.startsWith(folder + sep));
}

/**
 * Makes the test of whether a declaration in a system header is the library's. `reached` holds the
 * declarations of each system header that the named headers lead to, and `named` has the headers
 * that are the library's in any case.
 */
export function systemDeclarations(
  reached: ReadonlyMap<string, readonly Cursor[]>,
  named: ReadonlySet<string>,
  isExported: (declaration: Cursor) => boolean,
): (cursor: Cursor, file: string) => boolean {
  const functionsIn = (file: string) =>
    (reached.get(file) ?? []).filter((each) => each.kind === CursorKind.Function && !each.isInline);
  const partlyExported = [...reached.keys()].filter((file) => !isBuiltIn(file) && functionsIn(file).some(isExported));
  const mostlyExported = partlyExported.filter((file) => {
    const functions = functionsIn(file);
    return functions.filter(isExported).length * 2 >= functions.length;
  });
  const isPartOfWindows = mostlyExported.some((file) => !named.has(file) || SHARED.test(basename(file)));
  const common = [...reached.keys()].filter((file) => SHARED.test(basename(file)));
  // One header may serve several of Windows's DLLs, as `wincrypt.h` does, and each needs its constants.
  const shared = isPartOfWindows ? [...common, ...partlyExported] : [];
  const own = new Set([...named, ...mostlyExported]);
  const withShared = new Set([...own, ...shared]);
  return (cursor, file) => {
    if (cursor.kind !== CursorKind.Function && cursor.kind !== CursorKind.Variable) return withShared.has(file);
    // Windows's inline functions are intrinsics and conveniences, which would each need a wrapper.
    if (cursor.isInline && !named.has(file)) return false;
    return own.has(file) || (isPartOfWindows && reached.has(file) && isExported(cursor));
  };
}
