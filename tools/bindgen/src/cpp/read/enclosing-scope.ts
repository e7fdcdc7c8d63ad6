import type { Cursor } from '../../clang/cursor.js';
import { CursorKind } from '../../clang/kinds.js';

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

/** The class that declares it, by spelling. */
export function ownerOf(cursor: Cursor): string | undefined {
  const { parent } = cursor;
  return parent && isClass(parent) ? parent.type.canonical.spelling : undefined;
}

/** The definition that an instance's members were written in. */
export function patternOf(cursor: Cursor): Cursor {
  const { template } = cursor;
  if (!template) return cursor;
  const written = template.definition ?? template;
  return written.children.some((child) => child.kind === CursorKind.Method) ? written : patternOf(written);
}
