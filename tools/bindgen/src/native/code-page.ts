import { ANSI_CODE_PAGE, codePageOf, ENCODING_FORMS, UTF8_CODE_PAGE } from '#client';
import { CursorKind } from '../clang/kinds.js';
import type { NativeOptions } from '../config/native-schema.js';
import { BindError } from '../errors/bind-error.js';
import type { NativeSource } from '../headers/native-source.js';

/** Matches the type of an `A` function: it has narrow text, or a struct such as `LOGFONTA`. */
const NARROW_TYPE = /\bchar\b|A\b/;

/** The code page of a library's narrow text, for the contract. It is undefined for UTF-8. */
export function codePageFor({ encoding }: NativeOptions, source: NativeSource): number | undefined {
  if (encoding === undefined) return hasTextPairs(source) ? ANSI_CODE_PAGE : undefined;
  const codePage = codePageOf(encoding);
  if (codePage === undefined) throw new BindError(`The encoding '${encoding}' is not known. Give ${ENCODING_FORMS}.`);
  return codePage === UTF8_CODE_PAGE ? undefined : codePage;
}

/**
 * Whether a DLL exports pairs such as `OpenA` and `OpenW`. By the custom of Windows, its narrow text
 * is then in the system's ANSI code page. A pair that takes no text, such as the getters of a colour's
 * alpha and a vector's w, is chance.
 */
function hasTextPairs({ exports, unit }: NativeSource): boolean {
  const stems = exports.pairedStems();
  if (stems.length === 0) return false;
  const functions = unit.cursors.filter(({ kind }) => kind === CursorKind.Function);
  const byName = new Map(functions.map((cursor) => [cursor.name, cursor]));
  return stems.some((stem) => {
    const narrow = byName.get(`${stem}A`);
    return narrow === undefined || NARROW_TYPE.test(narrow.type.canonical.spelling);
  });
}
