import { Abi, Contract, FORMAT_VERSION, type NativeLibrary } from '#client';
import { AttributeReader } from '../attributes/attribute-reader.js';
import { readC } from '../c/read-c.js';
import { readMacroConstants } from '../c/read-macro-constants.js';
import { CursorKind } from '../clang/kinds.js';
import type { TranslationUnit } from '../clang/translation-unit.js';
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
import type { Target } from '../target/target.js';
import { addBuiltInAliases } from './built-in-aliases.js';
import { chooseLibraries } from './choose-libraries.js';
import { codePageFor } from './code-page.js';
import { doubtAboutGenericText } from './generic-text.js';
import { Selection } from './selection.js';

/**
 * Reads the contract of a C or C++ library: it finds the libraries, parses the headers, runs the
 * language's reader, and applies the hints.
 */
export async function readNative(options: NativeOptions, context: ReadContext): Promise<Contract> {
  const { baseDirectory } = context;
  const { headers, language = 'c', compiler, windowsHeaders } = options;
  const packages = pkgConfig([options.pkgConfig ?? []].flat(), baseDirectory);
  const folders = valuesOf('-L', [...(options.flags ?? []), ...packages.link]);
  const linkFlags = { folders, libraries: valuesOf('-l', packages.link) };
  const { target, libraries, exportsFor } = chooseLibraries(options, linkFlags, context);
  const flags = compilerFlags(options, packages.compile, baseDirectory, target);
  const selection = new Selection(options, functionsThatHintsCall(options));

  context.progress('reading the headers');
  const parsed = parseHeaders({ headers, target, language, flags, baseDirectory, windowsHeaders });
  const { unit, paths, prelude } = parsed;
  const shimFlags = target.system === 'linux' ? [...parsed.systemFlags, ...flags] : flags;
  try {
    const exports = exportsFor(() => declaredNames(unit));
    const source: NativeSource = {
      unit,
      target,
      exports,
      attributes: new AttributeReader(unit),
      usesWindowsHeaders: parsed.windows !== undefined,
      owns: ownDeclarations(parsed, exports),
      selects: (name) => selection.reads(name),
      shim: {
        target,
        language,
        compiler,
        flags: shimFlags,
        systemFlags: parsed.systemFlags,
        libraries,
        headers: [...prelude, ...paths],
      },
    };
    const doubt = doubtAboutGenericText(source);
    if (doubt) context.warn(doubt);
    const codePage = codePageFor(options, source);
    const draft = await withReadableCopies(unit, source.shim, (shim) =>
      readDeclarations({ ...source, shim }, options, context),
    );
    readMacroConstants(source, draft);
    addBuiltInAliases(draft);
    selection.apply(draft);
    applyHints(draft, options, exports);
    const library = {
      libraries: libraries.map(({ name }) => name),
      shim: draft.shim,
      architecture: target.architecture,
      target: describeTarget(target),
      codePage,
    };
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

/** The names of the functions and variables that the headers declare. */
function declaredNames({ cursors }: TranslationUnit): Set<string> {
  const declared = cursors.filter(({ kind }) => kind === CursorKind.Function || kind === CursorKind.Variable);
  return new Set(declared.map(({ name }) => name));
}

/** A contract names its target unless that is 64-bit Linux. */
function describeTarget({ system, abi, pointerSize, longSize, wcharSize }: Target): NativeLibrary['target'] {
  if (system === 'linux') return undefined;
  return { system, abi: abi === 'microsoft' ? Abi.MICROSOFT : Abi.UNSPECIFIED, pointerSize, longSize, wcharSize };
}
