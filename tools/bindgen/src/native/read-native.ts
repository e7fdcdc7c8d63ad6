import { Contract, FORMAT_VERSION } from '#client';
import { readC } from '../c/read-c.js';
import { readMacroConstants } from '../c/read-macro-constants.js';
import type { NativeOptions } from '../config/native-schema.js';
import type { ReadContext } from '../config/read-context.js';
import type { Draft } from '../contract/draft.js';
import { compilerFlags, valuesOf } from '../headers/compiler-flags.js';
import type { NativeSource } from '../headers/native-source.js';
import { ownDeclarations } from '../headers/own-files.js';
import { parseHeaders } from '../headers/parse-headers.js';
import { pkgConfig } from '../headers/pkg-config.js';
import { withReadableCopies } from '../headers/readable-copies.js';
import { applyHints } from '../hints/apply-hints.js';
import { functionsThatHintsCall } from '../hints/called-functions.js';
import { Exports } from '../libraries/exports.js';
import { type FoundLibrary, LibraryFinder } from '../libraries/find-libraries.js';
import { linuxTarget } from '../target/target.js';
import { addBuiltInAliases } from './built-in-aliases.js';
import { Selection } from './selection.js';

/**
 * Reads the contract of a C or C++ library: it parses the headers, finds the libraries, runs the
 * language's reader, and applies the hints.
 */
export async function readNative(options: NativeOptions, context: ReadContext): Promise<Contract> {
  const { baseDirectory } = context;
  const { headers, language = 'c', compiler, windowsHeaders } = options;
  const packages = pkgConfig([options.pkgConfig ?? []].flat(), baseDirectory);
  const target = linuxTarget();
  const flags = compilerFlags(options, packages.compile, baseDirectory, target);
  const selection = new Selection(options, functionsThatHintsCall(options));

  context.progress('reading the headers');
  const parsed = parseHeaders({ headers, target, language, flags, baseDirectory, windowsHeaders });
  const { unit, paths, prelude } = parsed;
  const shimFlags = target.system === 'linux' ? [...parsed.systemFlags, ...flags] : flags;
  try {
    const { libraries, exports } = findLibraries(options, packages.link, context);
    const source: NativeSource = {
      unit,
      target,
      exports,
      owns: ownDeclarations(parsed, exports),
      selects: (name) => selection.reads(name),
      shim: { target, language, compiler, flags: shimFlags, libraries, headers: [...prelude, ...paths] },
    };
    const draft = await withReadableCopies(unit, source.shim, (shim) =>
      readDeclarations({ ...source, shim }, options, context),
    );
    readMacroConstants(source, draft);
    addBuiltInAliases(draft);
    selection.apply(draft);
    applyHints(draft, options, exports);
    const library = { libraries: libraries.map(({ name }) => name), shim: draft.shim, architecture: process.arch };
    const { types, members, constants, aliases, skipped } = draft;
    return Contract.fromPartial({
      formatVersion: FORMAT_VERSION,
      name: context.name,
      library: { $case: 'native', value: library },
      types: types.types,
      members,
      constants,
      aliases,
      skipped,
    });
  } finally {
    unit.dispose();
  }
}

/**
 * Runs the reader for the binding's language. The C++ reader is large, so it is loaded only when it
 * is needed.
 */
async function readDeclarations(source: NativeSource, options: NativeOptions, context: ReadContext): Promise<Draft> {
  if (options.language !== 'c++') return readC(source, options, context);
  return (await import('../cpp/read-cpp.js')).readCpp(source, options, context);
}

/** Finds the libraries that the options name or, if they name none, those that pkg-config lists. */
function findLibraries(options: NativeOptions, linkFlags: readonly string[], context: ReadContext) {
  const finder = new LibraryFinder(valuesOf('-L', [...(options.flags ?? []), ...linkFlags]), context);
  const found =
    options.library === undefined
      ? valuesOf('-l', linkFlags).flatMap((name) => finder.findIfShared(name))
      : [options.library].flat().flatMap((name) => finder.find(name));
  const libraries: FoundLibrary[] = [...new Map(found.map((library) => [library.name, library])).values()];
  const own = libraries.map(({ tables }) => tables);
  return { libraries, exports: new Exports(own, () => finder.dependenciesOf(libraries)) };
}
