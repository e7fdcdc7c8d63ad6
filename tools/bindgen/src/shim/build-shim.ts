import { mkdir, mkdtemp, readFile, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { basename, join } from 'node:path';
import type { ReadContext } from '../config/read-context.js';
import { Linker } from './link-units.js';
import { type BuiltShim, digestInputs, readBuiltShim, shimFile, shimFolder, writeBuiltShim } from './manifest.js';
import type { Piece, Rejections } from './piece.js';
import type { ShimSettings } from './shim-settings.js';
import { runtimeSource, Toolchain } from './toolchain.js';
import { headersDoNotCompile, splitIntoUnits, type Unit, UnitCompiler } from './units.js';

/** Returns the pieces of a shim, leaving out those that were rejected and any that need them. */
export type Planner = (rejected: Rejections) => readonly Piece[];

/**
 * Puts a shim in the staging folder, and returns the pieces that had to be left out of it. The
 * previous binding's shim is reused if it was built from the same inputs.
 */
export async function buildShim(settings: ShimSettings, context: ReadContext, plan: Planner): Promise<Rejections> {
  const scratch = await mkdtemp(join(tmpdir(), 'outrigger-shim-'));
  try {
    const toolchain = new Toolchain(settings, context, scratch);
    const extension = settings.language === 'c' ? '.c' : '.cc';
    const empty = join(scratch, `empty${extension}`);
    await writeFile(empty, '');
    const inputs = await digestInputs(settings, toolchain, plan(new Map()), empty);
    const shim =
      (await readBuiltShim(context.outDirectory, inputs)) ??
      (await compileAndLink({ settings, context, toolchain, scratch, extension }, plan));

    await mkdir(join(context.stagingDirectory, shimFolder), { recursive: true });
    await writeBuiltShim(context.stagingDirectory, inputs, shim);
    await writeFile(
      join(context.stagingDirectory, shimFolder, `shim${extension}`),
      listing(shimFile, settings, plan(shim.rejected)),
    );
    return shim.rejected;
  } finally {
    await rm(scratch, { recursive: true, force: true });
  }
}

interface Build {
  readonly settings: ShimSettings;
  readonly context: ReadContext;
  readonly toolchain: Toolchain;
  readonly scratch: string;
  readonly extension: string;
}

/**
 * Builds the shim in passes, until it links. Every pass but the last either drops something that
 * does not build, or merges the units into one, so the loop ends. A unit that compiled is reused by
 * later passes.
 */
async function compileAndLink(build: Build, plan: Planner): Promise<BuiltShim> {
  const { settings, context, toolchain, scratch, extension } = build;
  const output = join(scratch, 'libshim.so');
  const compiler = new UnitCompiler(toolchain, scratch, extension);
  const linker = new Linker(toolchain, output);
  const runtime = settings.language === 'c' ? [] : [join(scratch, 'runtime.o')];
  const runtimeBuilt = Promise.all(runtime.map((object) => toolchain.compile(runtimeSource, object)));
  const rejected = new Map<string, string>();
  let units: Unit[] = [];
  let split = settings.language !== 'c';

  for (let pass = 1; ; pass++) {
    const pieces = plan(rejected);
    const wanted = new Map(pieces.map(({ symbol, code }) => [symbol, code]));
    units = units.filter((unit) => unit.pieces.every(({ symbol, code }) => (wanted.get(symbol) ?? code) === code));
    const compiled = new Set(units.flatMap((unit) => unit.pieces.map(({ symbol }) => symbol)));
    const pending = pieces.filter(({ symbol }) => !compiled.has(symbol));
    if (!split && pending.length > 0) units = [];
    let groups: Piece[][] = [];
    if (split) groups = splitIntoUnits(pending);
    else if (units.length === 0) groups = [[...pieces]];

    let finished = 0;
    const report = () => {
      const again = pass > 1 ? `, pass ${pass}` : '';
      context.progress(`compiling the shim: ${pieces.length} functions${again}, ${finished++}/${groups.length} units`);
    };
    if (groups.length > 0) report();
    const [fresh, outcomes] = await Promise.all([compiler.compile(groups, rejected, report), runtimeBuilt]);
    for (const { ok, stderr } of outcomes) if (!ok) throw headersDoNotCompile(toolchain, stderr);
    units.push(...fresh);
    if (fresh.length < groups.length) continue;

    context.progress('linking the shim');
    const symbols = new Set(units.flatMap((unit) => unit.pieces.map(({ symbol }) => symbol)));
    const outcome = await linker.link([...units.map(({ object }) => object), ...runtime], symbols, rejected);
    if (outcome === 'linked') return { library: await readFile(output), rejected };
    // The headers define something that is not inline, so only one unit may include them.
    if (outcome === 'duplicates') {
      units = [];
      split = false;
    }
  }
}

/** The shim's source as one file, which is stored in the binding for users to read. */
export function listing(file: string, { headers }: ShimSettings, pieces: readonly Piece[]): string {
  const names = headers.map((header) => JSON.stringify(basename(header))).join(', ');
  const banner = `// Generated by Outrigger: the source of ${basename(file)}, compiled after ${names}. It is here to be read.`;
  return `${[banner, ...pieces.map(({ code }) => code)].join('\n\n')}\n`;
}
