// Writes the text that goes before a header which counts on Windows's definitions without
// including them.
import { CursorKind } from '../../clang/kinds.js';
import type { TranslationUnit } from '../../clang/translation-unit.js';

/** What a library's headers define and use. It is learnt from a parse that may have failed. */
export interface HeaderNames {
  readonly types: ReadonlySet<string>;
  readonly macros: ReadonlySet<string>;
  /** A `#define` for each SAL annotation that they use and do not define. */
  readonly annotations: readonly string[];
}

const CURRENT_ANNOTATION =
  '_(?:In|Out|Inout|Outptr|Outref|COM|Deref|Ret|Result|Field|Struct|Pre|Post|Reserved|Success|Return|Check|Must|Use|' +
  'When|At|Always|On|Null|NullNull|Printf|Scanf|Frees|Function|Readable|Writable|Notnull|Maybenull|Const|Acquires|' +
  'Releases|Requires|IRQL)_(?:[a-zA-Z_]+_)?';
const OLD_ANNOTATION =
  '__(?:(?:in|out|inout|deref|field|ecount|bcount|drv|RPC_)(?:_[a-zA-Z_]+)?|reserved|success|checkReturn|' +
  'nullterminated|nullnullterminated|callback|format_string)';
const ANNOTATION = new RegExp(`\\b(${CURRENT_ANNOTATION}|${OLD_ANNOTATION})\\b(\\s*\\()?`, 'g');

/** Windows has pointer types for these, such as `LPDWORD`. */
const POINTED_TO = ['BOOL', 'BYTE', 'WORD', 'DWORD', 'INT', 'UINT', 'LONG', 'ULONG', 'HANDLE', 'WCHAR', 'GUID'];
const TYPE_KINDS = [CursorKind.Typedef, CursorKind.Struct, CursorKind.Union, CursorKind.Enum];

export function namesIn(unit: TranslationUnit): HeaderNames {
  const own = unit.cursors.filter((cursor) => !cursor.inSystemHeader && cursor.location.file);
  const macros = new Set(own.filter(({ kind }) => kind === CursorKind.MacroDefinition).map(({ name }) => name));
  const types = own
    .filter(({ kind, isDefinition }) => TYPE_KINDS.includes(kind) && isDefinition)
    .flatMap((cursor) => [cursor, ...(cursor.kind === CursorKind.Enum ? cursor.children : [])])
    .filter(({ kind, name, location }) => {
      if (kind !== CursorKind.Typedef) return name !== '';
      // Where the parser does not know `CONST`, it takes `typedef CONST BYTE *P` to define `BYTE`.
      const start = location.offset + name.length;
      return /^\s*[;,[)]/.test(unit.content(location.file).toString('latin1', start, start + 80));
    });

  const annotations = new Map<string, string>();
  for (const file of new Set(own.map(({ location }) => location.file))) {
    const code = unit
      .content(file)
      .toString('latin1')
      .replace(/\/\*.*?\*\/|\/\/[^\n]*/gs, ' ');
    for (const [, name = '', hasArguments] of code.matchAll(ANNOTATION)) {
      if (!macros.has(name)) annotations.set(name, `#define ${name}${hasArguments ? '(...)' : ''}`);
    }
  }
  return { types: new Set(types.map(({ name }) => name)), macros, annotations: [...annotations.values()] };
}

/**
 * Includes system headers in such a way that they define none of the names which the library's
 * headers define. So a header that has its own `BOOL` keeps it, and gets the rest from Windows.
 */
export function includeWithout({ types, macros }: HeaderNames, headers: readonly string[]): string[] {
  const isOwn = (name: string) => types.has(name) || macros.has(name);
  const pointers = POINTED_TO.filter(isOwn)
    .flatMap((target) => ['P', 'LP'].map((prefix) => ({ name: prefix + target, target })))
    .filter(({ name }) => !isOwn(name));
  const renamed = [...types, ...pointers.map(({ name }) => name)];
  return [
    ...renamed.map((name) => `#define ${name} outrigger_${name}`),
    ...headers.map((name) => `#include <${name}>`),
    ...[...renamed, ...macros].map((name) => `#undef ${name}`),
    // `LPDWORD` must point to the header's own `DWORD`, which is not yet defined here.
    ...pointers.map(({ name, target }) => `#define ${name} __typeof__(${target} *)`),
  ];
}
