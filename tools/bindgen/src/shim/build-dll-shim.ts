import { copyFile, mkdir, mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { type LinkTables, readCoffLinkTables } from '#client';
import type { ReadContext } from '../config/read-context.js';
import { BindError } from '../errors/bind-error.js';
import { UnbindableError } from '../errors/unbindable-error.js';
import { listing } from './build-shim.js';
import { findDependents } from './dependents.js';
import { DllToolchain, needsOf } from './dll-toolchain.js';
import { type Import, importTable, isStartUpSymbol } from './import-table.js';
import { shimFolder } from './manifest.js';
import type { Piece, Rejections } from './piece.js';
import type { ShimSettings } from './shim-settings.js';
import { UnitCompiler } from './units.js';

export const dllShimFile = `${shimFolder}/outrigger-shim.dll`;

/**
 * Finds what a shim needs from a DLL, by the compiler's symbol. `isDllImport` says that the header
 * marks it so. It throws an `UnbindableError` if that cannot be had, or cannot be called safely.
 */
export type ImportFinder = (symbol: string, isDllImport: boolean) => Import;

/** The functions that GCC calls for a large stack frame, and for 64-bit division on x86. */
const IN_LIBGCC = /^_*(chkstk_ms|u?(div|mod)di3|u?divmoddi4)$/;

/** Puts a C shim for a DLL in the staging folder, and returns the pieces that had to be left out. */
export async function buildDllShim(
  pieces: readonly Piece[],
  findImport: ImportFinder,
  settings: ShimSettings,
  context: ReadContext,
): Promise<Rejections> {
  const toolchain = await DllToolchain.find(settings, context);
  const scratch = await mkdtemp(join(tmpdir(), 'outrigger-shim-'));
  try {
    const compiler = new UnitCompiler(toolchain, scratch, '.c');
    const rejected = new Map<string, string>();
    // Each pass but the last rejects something, so the loop ends.
    while (rejected.size < pieces.length) {
      const wanted = pieces.filter(({ symbol }) => !rejected.has(symbol));
      context.progress(`compiling the shim: ${wanted.length} functions`);
      const [unit] = await compiler.compile([wanted], rejected, () => {});
      if (!unit) continue;
      const tables = readCoffLinkTables(unit.object);
      const { imports, missing } = importsOf(tables, findImport, toolchain);
      const blamed = blame(wanted, tables, missing, settings);
      for (const [symbol, reason] of blamed) rejected.set(symbol, `its shim does not link: ${reason}`);
      if (blamed.size > 0) continue;

      const [table, output] = [join(scratch, 'imports.s'), join(scratch, 'outrigger-shim.dll')];
      await writeFile(table, importTable(imports, settings.target));
      const { ok, stdout, stderr } = await toolchain.link(unit.object, table, output);
      if (!ok) {
        const excerpt = (stdout + stderr).trimEnd().split('\n').slice(0, 12).join('\n').replaceAll(scratch, '.');
        throw new BindError(`The shim does not link:\n${excerpt}\nIt needs ${needsOf(settings)}.`);
      }
      await mkdir(join(context.stagingDirectory, shimFolder), { recursive: true });
      await copyFile(output, join(context.stagingDirectory, dllShimFile));
      await writeFile(join(context.stagingDirectory, shimFolder, 'shim.c'), listing(dllShimFile, settings, wanted));
      break;
    }
    return rejected;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

/** Finds each symbol that a unit uses and does not define. `missing` has the reasons for the rest. */
function importsOf({ symbols, references }: LinkTables, findImport: ImportFinder, { isClang }: DllToolchain) {
  const used = new Set([...references.values()].flat());
  const imports = new Map<string, Import>();
  const missing = new Map<string, string>();
  for (const { name } of symbols.filter((each) => each.section === 0 && !each.local && used.has(each))) {
    if (isStartUpSymbol(name) || (!isClang && IN_LIBGCC.test(name))) continue;
    const symbol = name.replace(/^__imp_/, '');
    try {
      imports.set(symbol, findImport(symbol, symbol !== name));
    } catch (error) {
      if (!(error instanceof UnbindableError)) throw error;
      missing.set(name, error.message);
    }
  }
  return { imports: [...imports.values()], missing };
}

/** The pieces that need a missing symbol, however indirectly, each with the reason. */
function blame(
  pieces: readonly Piece[],
  tables: LinkTables,
  missing: ReadonlyMap<string, string>,
  { target }: ShimSettings,
): Map<string, string | undefined> {
  const prefix = target.architecture === 'ia32' ? '_' : '';
  const byLinkName = new Map(pieces.map(({ symbol }) => [prefix + symbol, symbol]));
  const needs = findDependents([tables], new Set(missing.keys()), new Set(byLinkName.keys()));
  return new Map(
    [...byLinkName].flatMap(([linkName, symbol]) => {
      const cause = needs.get(linkName);
      return cause === undefined ? [] : [[symbol, missing.get(cause)]];
    }),
  );
}
