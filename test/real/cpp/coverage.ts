import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { Catalog, Contract } from '#client';
import { CursorKind } from '../../../tools/bindgen/dist/clang/kinds.js';
import { TranslationUnit } from '../../../tools/bindgen/dist/clang/translation-unit.js';

const scopes = [CursorKind.Namespace, CursorKind.Class, CursorKind.Struct];
const functions = [CursorKind.Function, CursorKind.Method, CursorKind.Constructor, CursorKind.Conversion];
const data = [CursorKind.Field, CursorKind.Variable];

/**
 * Compares a binding with the public non-template functions, methods, constructors and data members that are declared in
 * the files that `files` matches. It walks the headers itself, so what the reader overlooks counts as missing.
 */
export function coverage(directory: string, headers: string[], files: RegExp) {
  const offered = offeredBy(directory);
  const text = headers.map((header) => `#include <${header}>\n`).join('');
  const unit = TranslationUnit.parse({ path: join(directory, 'all.cc'), text, flags: ['-x', 'c++', '-std=gnu++17'] });
  const declared = new Map<string, string>();
  const walk = (cursors, path: string[]) => {
    for (const cursor of cursors) {
      const { kind, name } = cursor;
      if (!files.test(cursor.location.file) || cursor.access !== 'public' || cursor.isDeleted) continue;
      if (scopes.includes(kind)) walk(cursor.children, [...path, name]);
      // A member that is defined outside its class was counted inside it.
      if (path.length > 0 ? cursor.parent?.name !== path.at(-1) : scopes.includes(cursor.parent?.kind)) continue;
      const qualified = [...path, kind === CursorKind.Constructor ? 'new' : name].join('::');
      if (functions.includes(kind)) declared.set(cursor.usr, `${qualified}/${cursor.parameters.length}`);
      if (data.includes(kind)) declared.set(cursor.usr, `${qualified}/0`);
    }
  };
  walk(unit.cursors, []);
  unit.dispose();
  const missing = [...declared.values()].filter((key) => !offered.has(key));
  return { declared: declared.size, missing, share: 1 - missing.length / declared.size };
}

/** Each as `qualified::name/number of parameters`. */
function offeredBy(directory: string): Set<string> {
  const contract = Contract.fromJSON(JSON.parse(readFileSync(join(directory, 'contract.json'), 'utf8')));
  const catalog = new Catalog(contract);
  const members = contract.members.filter(({ hidden }) => !hidden);
  return new Set([
    ...members.map((member) => `${catalog.pathOf(member).join('::')}/${member.signature?.parameters.length}`),
    ...contract.constants.map((constant) => `${catalog.pathOf(constant).join('::')}/0`),
    ...contract.types.flatMap((_, type) =>
      (catalog.classOf(type)?.fields ?? []).map(({ name }) => `${[...catalog.pathOfType(type), name].join('::')}/0`),
    ),
  ]);
}
