import type { Cursor } from '../clang/cursor.js';
import { CursorKind } from '../clang/kinds.js';
import type { NativeSource } from '../headers/native-source.js';

/** One `#define` of the library. */
export interface Macro {
  readonly name: string;
  /** The names of its parameters. Undefined unless the macro is function-like. */
  readonly parameters: readonly string[] | undefined;
  /** The replacement text, on one line and without comments. */
  readonly body: string;
  readonly cursor: Cursor;
}

const LITERAL = /"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])*'/g;
const LITERAL_OR_COMMENT = new RegExp(`(${LITERAL.source})|/\\*.*?\\*/|//.*`, 'gs');

/** The library's macros that expand to something, each by its last definition. */
export function macrosOf({ unit, owns }: NativeSource): Macro[] {
  const macros = new Map<string, Macro>();
  for (const cursor of unit.cursors) {
    if (cursor.kind !== CursorKind.MacroDefinition || !owns(cursor)) continue;
    const { name } = cursor;
    const text = cursor.source
      .replace(/\\[ \t]*(\r\n?|\n)/g, '')
      .replace(LITERAL_OR_COMMENT, (_, literal) => literal ?? ' ');
    const [, list, body = ''] = /^(?:\(([^)]*)\))?(.*)/s.exec(text.slice(name.length)) ?? [];
    macros.set(name, {
      name,
      cursor,
      body: body.trim(),
      parameters: list
        ?.split(',')
        .map((each) => each.trim())
        .filter(Boolean),
    });
  }
  return [...macros.values()].filter(({ body }) => body !== '');
}

/**
 * Whether text could be an expression. Its brackets balance and it ends no statement, so it cannot
 * disturb the parsing of what follows.
 */
export function isSelfContained(text: string): boolean {
  let rest = text.replace(LITERAL, '0');
  while (/\([^()]*\)/.test(rest)) rest = rest.replace(/\(([^()]*)\)/g, '$1');
  return !/[(){};"'#]|_Pragma/.test(rest);
}
