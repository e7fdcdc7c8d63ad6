import type { ReadContext } from '../config/read-context.js';
import { buildShim } from './build-shim.js';
import { shimFile } from './manifest.js';
import { type Piece, type Rejections, symbolFor } from './piece.js';
import type { ShimSettings } from './shim-settings.js';
import { MissingCompiler } from './toolchain.js';

/** An inline function or a function-like macro, with its types as C spells them. */
export interface CShimFunction {
  readonly name: string;
  readonly result: string;
  readonly parameters: readonly string[];
}

export interface CShim {
  /** As `NativeLibrary.shim`. */
  readonly shim: string;
  /** Why a function is not in the shim, by its name. */
  readonly rejected: Rejections;
}

export function cShimSymbol(name: string): string {
  return symbolFor(name);
}

/** Gives a symbol to the C that has none. A machine with no compiler loses only those functions. */
export async function buildCShim(
  functions: readonly CShimFunction[],
  settings: ShimSettings,
  context: ReadContext,
): Promise<CShim> {
  if (functions.length === 0) return { shim: '', rejected: new Map() };
  try {
    const pieces = functions.map(pieceFor);
    const refused = await buildShim(settings, context, (known) => pieces.filter(({ symbol }) => !known.has(symbol)));
    const rejected = functions.flatMap(({ name }) => {
      const reason = refused.get(cShimSymbol(name));
      return reason === undefined ? [] : [[name, reason] as const];
    });
    return { shim: shimFile, rejected: new Map(rejected) };
  } catch (error) {
    if (!(error instanceof MissingCompiler) || settings.compiler !== undefined) throw error;
    const reason = 'it is inline or a macro, so it needs a C compiler, and none was found';
    return { shim: '', rejected: new Map(functions.map(({ name }) => [name, reason])) };
  }
}

function pieceFor({ name, result, parameters }: CShimFunction): Piece {
  const symbol = cShimSymbol(name);
  const names = parameters.map((_, index) => `outrigger_${index}`);
  const declared = parameters.map((type, index) => `${declarable(type)} ${names[index]}`).join(', ') || 'void';
  // A macro that gives nothing may be a statement, which cannot be returned.
  const statement = `${/^(void|\w*typeof\w* ?\(void\))$/.test(result) ? '' : 'return '}${name}(${names.join(', ')});`;
  const head = `__attribute__((visibility("default"))) ${declarable(result)} ${symbol}(${declared})`;
  return { symbol, code: `${head} {\n  ${statement}\n}` };
}

/** A function pointer's spelling cannot stand before a name as it is. */
function declarable(type: string): string {
  return /[([]/.test(type) ? `__typeof__(${type})` : type;
}
