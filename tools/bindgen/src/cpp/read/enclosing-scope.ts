// Finds the namespaces, the class and the template in which something is declared.
import type { Cursor } from '../../clang/cursor.js';
import { CursorKind } from '../../clang/kinds.js';

/** Whether a cursor declares a class, a struct or a union. */
export function isClass(cursor: Cursor): boolean {
  return [CursorKind.Class, CursorKind.Struct, CursorKind.Union].includes(cursor.kind);
}

/** The namespaces that source code has to name to reach a declaration. */
export function namespacesOf(cursor: Cursor): string[] {
  const { parent } = cursor;
  if (!parent) return [];
  const named = parent.kind === CursorKind.Namespace && !parent.isInlineNamespace && parent.name !== '';
  return [...namespacesOf(parent), ...(named ? [parent.name] : [])];
}

/** The spelling of the class that declares a member. */
export function ownerOf(cursor: Cursor): string | undefined {
  const { parent } = cursor;
  return parent && isClass(parent) ? parent.type.canonical.spelling : undefined;
}

/**
 * For a template instance, the template definition in which its members are written. Any other
 * cursor is returned as it is.
 */
export function patternOf(cursor: Cursor): Cursor {
  const { template } = cursor;
  if (!template) return cursor;
  const written = template.definition ?? template;
  return written.children.some((child) => child.kind === CursorKind.Method) ? written : patternOf(written);
}
