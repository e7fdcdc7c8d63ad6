// A shim's manifest records what it was built from, so that binding again need not compile it
// again.
import { createHash } from 'node:crypto';
import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { readLinkTables } from '#client';
import { unitSource } from './diagnostics.js';
import type { Piece, Rejections } from './piece.js';
import type { ShimSettings } from './shim-settings.js';
import { runtimeSource, type Toolchain } from './toolchain.js';
import { headersDoNotCompile } from './units.js';

export const shimFolder = 'shim';
export const shimFile = `${shimFolder}/libshim.so`;
const manifestFile = `${shimFolder}/manifest.json`;

const manifestSchema = z.object({ inputs: z.string(), output: z.string(), rejected: z.record(z.string(), z.string()) });

/** The bytes of a shim, and the pieces that were left out of it. */
export interface BuiltShim {
  readonly library: Buffer;
  readonly rejected: Rejections;
}

/**
 * A digest of everything that affects the shim. It includes no folder's name, so a project can be
 * moved.
 */
export async function digestInputs(
  settings: ShimSettings,
  toolchain: Toolchain,
  pieces: readonly Piece[],
  emptySource: string,
): Promise<string> {
  const [version, headers] = await Promise.all([toolchain.version(), toolchain.preprocess(emptySource)]);
  if (!headers.ok) throw headersDoNotCompile(toolchain, headers.stderr);
  const exported = settings.libraries.map(({ name, path }) => [name, ...definedSymbols(path)]);
  // Paths are cut from the flags. Their effect shows in the preprocessed headers.
  const flags = settings.flags.map((flag) => flag.replace(/\/.*/, ''));
  const runtime = await readFile(runtimeSource, 'utf8');
  return digest(JSON.stringify([version.stdout, headers.stdout, exported, flags, runtime, unitSource(pieces)]));
}

/**
 * The names that a library defines, with one character for each byte, as stored digests have them.
 */
function definedSymbols(library: string): string[] {
  const defined = readLinkTables(library).symbols.filter(({ section }) => section !== 0);
  return defined.map(({ name }) => Buffer.from(name).toString('latin1')).sort();
}

/** The shim in an earlier binding, if it is intact and was built from these inputs. */
export async function readBuiltShim(directory: string, inputs: string): Promise<BuiltShim | undefined> {
  try {
    const manifest = manifestSchema.parse(JSON.parse(await readFile(join(directory, manifestFile), 'utf8')));
    const library = await readFile(join(directory, shimFile));
    if (manifest.inputs !== inputs || manifest.output !== digest(library)) return undefined;
    return { library, rejected: new Map(Object.entries(manifest.rejected)) };
  } catch {
    // A shim that is missing or damaged is simply built again.
    return undefined;
  }
}

/** Writes a shim and its manifest into a binding's folder. */
export async function writeBuiltShim(directory: string, inputs: string, shim: BuiltShim): Promise<void> {
  const rejected = Object.fromEntries([...shim.rejected].sort(([a], [b]) => (a < b ? -1 : 1)));
  const manifest = { inputs, output: digest(shim.library), rejected };
  await writeFile(join(directory, shimFile), shim.library, { mode: 0o755 });
  await writeFile(join(directory, manifestFile), `${JSON.stringify(manifest, undefined, 2)}\n`);
}

function digest(content: string | Buffer): string {
  return createHash('sha256').update(content).digest('hex');
}
