import { dirname, relative, resolve } from 'node:path';
import { type ParseRequest, TranslationUnit } from '../clang/translation-unit.js';
import { findPath } from '../files/find-path.js';
import { valuesOf } from './compiler-flags.js';

const SEARCH_FLAGS = ['-iquote', '-I', '-isystem', '-idirafter'];

/**
 * Parses headers that may have been written on Windows, where an `#include` can have backslashes
 * and any case. Such a directive is corrected in a copy of its file, and all is parsed again.
 */
export function parseRepairingIncludes(request: ParseRequest): TranslationUnit {
  const unit = TranslationUnit.parse(request);
  const { path, flags } = request;
  const folders = SEARCH_FLAGS.flatMap((flag) => valuesOf(flag, flags)).map((each) => resolve(dirname(path), each));
  const repaired = new Map<string, string>();
  for (const { file, message } of unit.errors) {
    const written = /^'(.+)' file not found/.exec(message)?.[1];
    const correct = written && correctName(written, [dirname(file), ...folders]);
    if (!correct || correct === written) continue;
    const before = repaired.get(file) ?? unit.content(file).toString();
    const after = before
      .replaceAll(`"${written}"`, () => `"${correct}"`)
      .replaceAll(`<${written}>`, () => `<${correct}>`);
    if (after !== before) repaired.set(file, after);
  }
  if (repaired.size === 0) return unit;
  unit.dispose();
  const text = repaired.get(path) ?? request.text;
  repaired.delete(path);
  return parseRepairingIncludes({ ...request, text, files: new Map([...(unit.request.files ?? []), ...repaired]) });
}

/** The name of the file that Windows would find, relative to the first folder that has it. */
function correctName(written: string, folders: readonly string[]): string | undefined {
  for (const folder of folders) {
    const found = findPath(folder, written);
    if (found) return relative(folder, found).replaceAll('\\', '/');
  }
  return undefined;
}
