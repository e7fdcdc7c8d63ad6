import type { Member } from '#client';
import type { Cursor } from '../clang/cursor.js';
import type { NativeOptions } from '../config/native-schema.js';
import type { ReadContext } from '../config/read-context.js';
import type { Draft } from '../contract/draft.js';
import { BindError } from '../errors/bind-error.js';
import type { NativeSource } from '../headers/native-source.js';
import { buildCShim, cShimSymbol } from '../shim/build-c-shim.js';
import { Declarations } from './declarations.js';
import { declareMacros } from './declare-macros.js';
import { readMacroFunctions } from './read-macro-functions.js';
import { importFinder } from './shim-imports.js';

/** Reads a C library's declarations. Only inline functions and hinted macros need a compiler. */
export async function readC(headers: NativeSource, options: NativeOptions, context: ReadContext): Promise<Draft> {
  const macros = options.macros && declareMacros(headers.unit, options.macros);
  try {
    const source = { ...headers, unit: macros?.unit ?? headers.unit };
    const declarations = new Declarations(source, options, macros?.functions ?? new Map());
    const { draft, wrapped } = declarations;
    const shim = await wrap(wrapped, draft, source, options, context);
    const failed = draft.skipped.find(({ name }) => macros?.functions.has(name));
    if (failed) throw new BindError(`macros.${failed.name}: ${failed.reason}.`);
    readMacroFunctions(source, draft, declarations);
    declarations.finish();
    return { ...draft, shim };
  } finally {
    macros?.unit.dispose();
  }
}

/**
 * Builds a shim with a wrapper for each function that has no symbol, and returns the shim's path. A
 * function whose wrapper does not build is skipped.
 */
async function wrap(
  wrapped: ReadonlyMap<Member, Cursor>,
  draft: Draft,
  source: NativeSource,
  options: NativeOptions,
  context: ReadContext,
) {
  const functions = [...wrapped].map(([{ name }, { type }]) => ({
    name,
    result: type.result.spelling,
    parameters: type.canonical.parameters.map((decayed, index) => {
      const written = type.parameters[index];
      return (written?.canonical.kind === decayed.kind ? written : decayed).spelling;
    }),
  }));
  const building = buildCShim(functions, importFinder(source, options), source.shim, context);
  const { shim, rejected } = await building.catch((error: unknown) => {
    // Exported functions need no shim. So unless the user chose the compiler, a failure only skips
    // the wrapped functions.
    if (!(error instanceof BindError) || source.shim.compiler !== undefined) throw error;
    const reason = `it needs a shim. ${error.message.replace(/\s+/g, ' ').replace(/\.$/, '')}`;
    return { shim: '', rejected: new Map(functions.map(({ name }) => [name, reason])) };
  });
  for (const member of wrapped.keys()) {
    const reason = rejected.get(member.name);
    member.symbol = cShimSymbol(member.name);
    if (reason === undefined) continue;
    draft.members.splice(draft.members.indexOf(member), 1);
    draft.skipped.push({ name: member.name, reason });
  }
  return shim;
}
