import { CursorKind } from '../clang/kinds.js';
import type { Diagnostic, TranslationUnit } from '../clang/translation-unit.js';

/**
 * Reports each parameter that is only a name. Where `HANDLE` is not defined, clang reads
 * `f(int, HANDLE)` as having an `int` of that name, and older versions give no error.
 */
export function untypedParameters({ cursors }: TranslationUnit): Diagnostic[] {
  const callable = [CursorKind.Function, CursorKind.Typedef];
  return cursors
    .filter((cursor) => callable.includes(cursor.kind) && !cursor.inSystemHeader)
    .flatMap(({ children }) => children.filter(({ kind }) => kind === CursorKind.Parameter))
    .filter(({ name, source }) => name !== '' && source.replace(/^const\s+/, '') === name)
    .map(({ name, location }) => ({ ...location, message: `unknown type name '${name}'` }));
}
