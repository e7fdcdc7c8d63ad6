import { declareMacros } from '../c/declare-macros.js';
import type { NativeOptions } from '../config/native-schema.js';
import type { ReadContext } from '../config/read-context.js';
import type { Draft } from '../contract/draft.js';
import { BindError } from '../errors/bind-error.js';
import type { NativeSource } from '../headers/native-source.js';
import { buildShim } from '../shim/build-shim.js';
import { shimFile } from '../shim/manifest.js';
import { lowerLibrary } from './lower/lower-library.js';
import type { CppLibrary } from './model/model.js';
import { readLibrary } from './read/read-library.js';

/** Reads C++ headers, and builds the shim through which the native host serves them as C. */
export async function readCpp(source: NativeSource, options: NativeOptions, context: ReadContext): Promise<Draft> {
  const library = readDeclarations(source, options, context);
  const rejected = await buildShim(
    source.shim,
    context,
    (refused) => lowerLibrary(library, refused, source.target).pieces,
  );
  // Lower once more, without what the build rejected, to get the contract that matches the shim.
  const lowered = lowerLibrary(library, rejected, source.target);
  const { types, members, constants, aliases, skipped, textBuffers, attributes } = lowered;
  const failed = skipped.find(({ name }) => Object.hasOwn(options.macros ?? {}, name));
  if (failed) throw new BindError(`macros.${failed.name}: ${failed.reason}.`);
  const reported = skipped.map(({ name, reason }) => ({ name: library.publicName(name), reason }));
  return { types, members, constants, aliases, skipped: reported, textBuffers, attributes, shim: shimFile };
}

function readDeclarations(source: NativeSource, options: NativeOptions, { progress }: ReadContext): CppLibrary {
  const listed = options.instantiations ?? [];
  const instantiations = Array.isArray(listed)
    ? listed.map((text) => ({ source: text, name: undefined }))
    : Object.entries(listed).map(([name, text]) => ({ source: text, name }));
  const declared = options.macros && declareMacros(source.unit, options.macros);
  try {
    return readLibrary({ ...source, instantiations, macros: declared?.functions ?? new Map(), progress });
  } finally {
    declared?.unit.dispose();
  }
}
