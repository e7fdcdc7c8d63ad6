import type { Cursor } from '../../clang/cursor.js';
import { CursorKind } from '../../clang/kinds.js';

/**
 * A library may declare everything in a namespace such as `lib_3_1`, and offer it as `lib` through
 * an alias or a using-directive. This returns a function that rewrites a qualified name to use
 * `lib`, which is what the manual says and does not change between versions.
 */
export function publicNames(cursors: readonly Cursor[]): (name: string) => string {
  const unversioned = new Map<string, string>();
  for (const cursor of cursors) {
    const directives = cursor.kind === CursorKind.Namespace && cursor.name ? usingDirectivesIn(cursor) : [];
    for (const link of cursor.kind === CursorKind.NamespaceAlias ? [cursor] : directives) {
      const target = link.children[0]?.name ?? '';
      if (target !== cursor.name && target.replace(/(_v?\d+)+$/, '') === cursor.name) {
        unversioned.set(target, cursor.name);
      }
    }
  }
  return (name) => name.replace(/^\w+/, (outermost) => unversioned.get(outermost) ?? outermost);
}

function usingDirectivesIn({ children }: Cursor): Cursor[] {
  return children.filter(({ kind }) => kind === CursorKind.UsingDirective);
}
