import { CursorKind } from '../clang/kinds.js';
import type { NativeSource } from '../headers/native-source.js';

const GENERIC_TEXT = /\b(_?TCHAR|L?PC?TSTR)\b/;
const CHARACTER_SETS = ['UNICODE', '_UNICODE', '_MBCS'];

/**
 * Returns a warning if a DLL's functions use `TCHAR` and nothing says how wide that is. It depends
 * on how the DLL was built, which neither the header nor the file records.
 */
export function doubtAboutGenericText({ target, unit, owns }: NativeSource): string | undefined {
  if (target.system !== 'win32') return undefined;
  const user = unit.cursors.find(
    (cursor) =>
      cursor.kind === CursorKind.Function &&
      !cursor.inSystemHeader &&
      GENERIC_TEXT.test(cursor.type.spelling) &&
      owns(cursor),
  );
  const isChosen = () =>
    unit.cursors.some((cursor) => cursor.kind === CursorKind.MacroDefinition && CHARACTER_SETS.includes(cursor.name));
  if (!user || isChosen()) return undefined;
  return (
    `${user.name} uses TCHAR, which is read as char. If the DLL was built for Unicode, ` +
    'add -D UNICODE -D _UNICODE. If it was not, add -D _MBCS.'
  );
}
