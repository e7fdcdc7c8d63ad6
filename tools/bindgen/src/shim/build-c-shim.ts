import type { ReadContext } from '../config/read-context.js';
import { buildDllShim, dllShimFile, type ImportFinder } from './build-dll-shim.js';
import { buildShim } from './build-shim.js';
import { needsOf } from './dll-toolchain.js';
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

/** The result of building a C shim. */
export interface CShim {
  /** The shim's path in the binding's folder, or empty if none was built. */
  readonly shim: string;
  /** Why a function is not in the shim, by its name. */
  readonly rejected: Rejections;
}

/** The symbol of a function's wrapper. */
export function cShimSymbol(name: string): string {
  return symbolFor(name);
}

/**
 * Builds a shim that exports a wrapper for each inline function and macro, which have no symbols of
 * their own. On a machine with no compiler, only those functions are lost.
 */
export async function buildCShim(
  functions: readonly CShimFunction[],
  findImport: ImportFinder,
  settings: ShimSettings,
  context: ReadContext,
): Promise<CShim> {
  if (functions.length === 0) return { shim: '', rejected: new Map() };
  const isDll = settings.target.system === 'win32';
  try {
    const pieces = functions.map((each) => pieceFor(each, isDll));
    const refused = isDll
      ? await buildDllShim(pieces, findImport, settings, context)
      : await buildShim(settings, context, (known) => pieces.filter(({ symbol }) => !known.has(symbol)));
    const rejected = functions.flatMap(({ name }) => {
      const reason = refused.get(cShimSymbol(name));
      return reason === undefined ? [] : [[name, reason] as const];
    });
    if (!isDll) return { shim: shimFile, rejected: new Map(rejected) };
    return { shim: rejected.length < functions.length ? dllShimFile : '', rejected: new Map(rejected) };
  } catch (error) {
    if (!(error instanceof MissingCompiler) || settings.compiler !== undefined) throw error;
    const compiler = isDll ? `a C compiler (${needsOf(settings)})` : 'a C compiler';
    const reason = `it is inline or a macro, so it needs ${compiler}, and none was found`;
    return { shim: '', rejected: new Map(functions.map(({ name }) => [name, reason])) };
  }
}

/** Writes the wrapper of one function. */
function pieceFor({ name, result, parameters }: CShimFunction, isDll: boolean): Piece {
  const symbol = cShimSymbol(name);
  const names = parameters.map((_, index) => `outrigger_${index}`);
  const declared = parameters.map((type, index) => `${declarable(type)} ${names[index]}`).join(', ') || 'void';
  // A macro with no result may expand to a statement, which cannot follow `return`.
  const statement = `${/^(void|\w*typeof\w* ?\(void\))$/.test(result) ? '' : 'return '}${name}(${names.join(', ')});`;
  const exported = isDll ? '__declspec(dllexport)' : '__attribute__((visibility("default")))';
  const head = `${exported} ${declarable(result)} ${symbol}(${declared})`;
  return { symbol, code: `${head} {\n  ${statement}\n}` };
}

/**
 * Makes a type usable before a name. A function pointer's or an array's spelling has to be wrapped
 * for that.
 */
function declarable(type: string): string {
  return /[([]/.test(type) ? `__typeof__(${type})` : type;
}
