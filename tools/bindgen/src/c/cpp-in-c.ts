// Many vendors' headers for a C API compile only as C++, because they write `extern "C"`, a
// reference or a default argument without a guard. The C reader binds those too. These rules keep
// it away from whatever really needs C++.
import type { Cursor, Type } from '../clang/cursor.js';
import { CursorKind } from '../clang/kinds.js';
import { UnbindableError } from '../errors/unbindable-error.js';

const MANGLED = /^(\?|_?_Z)/;

/**
 * The symbol that a declaration has in C. A DLL can export a C++ function under that name too, by
 * means of a `.def` file.
 */
export function cSymbolOf({ symbol, name }: Cursor): string {
  return MANGLED.test(symbol) ? name : symbol;
}

/** Of all the declarations of a name, those of the one function that C can call. */
export function withoutOverloads(all: readonly Cursor[]): readonly Cursor[] {
  const withCLinkage = all.filter(({ symbol }) => !MANGLED.test(symbol));
  if (withCLinkage.length > 0) return withCLinkage;
  if (new Set(all.map(({ symbol }) => symbol)).size > 1) throw new UnbindableError('it is overloaded, which needs C++');
  return all;
}

/** Whether an object has more in it than its own fields: a base class, or a table of virtual methods. */
export function hasHiddenParts(record: Type): boolean {
  const members = record.canonical.declaration?.definition?.children ?? [];
  return members.some(({ kind, isVirtual }) => kind === CursorKind.BaseSpecifier || isVirtual);
}
