import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { CursorKind } from '../clang/kinds.js';
import type { TranslationUnit } from '../clang/translation-unit.js';
import type { ShimSettings } from '../shim/shim-settings.js';
import { valuesOf } from './compiler-flags.js';

/**
 * Runs `use` with shim settings whose headers a compiler can read. If any header had to be
 * converted, as from UTF-16, the whole tree of headers is copied as UTF-8, so that relative
 * includes still resolve.
 */
export async function withReadableCopies<TResult>(
  unit: TranslationUnit,
  settings: ShimSettings,
  use: (settings: ShimSettings) => Promise<TResult>,
): Promise<TResult> {
  if (!unit.request.files?.size) return use(settings);
  const root = mkdtempSync(join(tmpdir(), 'outrigger-headers-'));
  // A drive's colon cannot be part of a folder's name.
  const copyOf = (path: string) => join(root, path.replace(/^([a-z]):/i, '$1'));
  try {
    const directives = unit.cursors.filter(({ kind }) => kind === CursorKind.InclusionDirective);
    for (const file of new Set(directives.map(({ includedFile }) => includedFile).filter(Boolean))) {
      mkdirSync(dirname(copyOf(file)), { recursive: true });
      writeFileSync(copyOf(file), unit.content(file));
    }
    const folders = valuesOf('-I', settings.flags).map((folder) => resolve(dirname(unit.request.path), folder));
    const headers = settings.headers.map(copyOf);
    // The original folders are searched last, for any file that this compiler includes and libclang
    // did not.
    const quoted = settings.headers.map((header) => `-idirafter${dirname(header)}`);
    const flags = [
      ...folders.map((folder) => `-I${copyOf(folder)}`),
      ...settings.flags,
      ...quoted,
      `-ffile-prefix-map=${root}=`,
    ];
    return await use({ ...settings, headers, flags });
  } finally {
    rmSync(root, { recursive: true, force: true });
  }
}
