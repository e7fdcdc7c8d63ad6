import type { Cursor } from '../clang/cursor.js';
import { CursorKind } from '../clang/kinds.js';
import type { TranslationUnit } from '../clang/translation-unit.js';
import type { Hints } from '../config/native-hints-schema.js';
import { BindError } from '../errors/bind-error.js';
import { didYouMean } from '../names/did-you-mean.js';
import { isSelfContained } from './macros.js';

/** The function prototypes that were made for the macros in the `macros` hint. */
export interface DeclaredMacros {
  /**
   * A translation unit with the headers, followed by a prototype for each macro. The caller must
   * dispose it.
   */
  readonly unit: TranslationUnit;
  /** The prototypes, by the names of their macros. */
  readonly functions: ReadonlyMap<string, Cursor>;
}

const PREFIX = 'outrigger_macro_';

/** Has the compiler read the signatures that the `macros` hint gives. */
export function declareMacros(headers: TranslationUnit, macros: Hints['macros'] = {}): DeclaredMacros {
  const callable = [CursorKind.MacroDefinition, CursorKind.Variable];
  const known = new Set(headers.cursors.filter(({ kind }) => callable.includes(kind)).map(({ name }) => name));
  const names = Object.keys(macros);
  const lines = Object.entries(macros).map(([name, { params = [], returns = 'void' }]) => {
    if (!known.has(name)) {
      throw new BindError(`macros.${name}: the headers have no such macro.${didYouMean(name, known)}`);
    }
    const invalid = [returns, ...params].find((text) => !isSelfContained(text) || /[\r\n]|\/[/*]/.test(text));
    if (invalid !== undefined) throw new BindError(`macros.${name}: '${invalid}' is not a C type.`);
    return `__typeof__(${returns}) ${PREFIX}${name}(${params.join(', ') || 'void'});\n`;
  });
  const unit = headers.extend(lines.join(''));
  const declared = unit.cursors.filter(({ kind }) => kind === CursorKind.Function);
  const prototypes = declared.filter(({ name }) => name.startsWith(PREFIX));
  const functions = new Map(prototypes.map((cursor) => [cursor.name.slice(PREFIX.length), cursor]));
  const [error] = unit.errors;
  const name = error && names[error.line - headers.request.text.split('\n').length];
  const fault =
    unknownType(macros, functions) ?? (error && `macros.${name}: the signature does not compile: ${error.message}.`);
  if (!fault) return { unit, functions };
  unit.dispose();
  throw new BindError(fault);
}

/**
 * Returns a message if a hinted parameter type does not exist. C reads an unknown lone name as the
 * name of a parameter, and may not report an error.
 */
function unknownType(macros: NonNullable<Hints['macros']>, functions: ReadonlyMap<string, Cursor>): string | undefined {
  for (const [name, { params = [] }] of Object.entries(macros)) {
    const prototype = functions.get(name);
    const isListOfNames = prototype?.parameters.length === 0 && params.join() !== 'void';
    const unknown = params.find((text, index) => isListOfNames || text.trim() === prototype?.parameters[index]?.name);
    if (unknown !== undefined) return `macros.${name}: the headers have no type '${unknown}'.`;
  }
  return undefined;
}
