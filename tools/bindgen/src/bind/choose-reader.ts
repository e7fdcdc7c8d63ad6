import type { Contract } from '#client';
import type { ReadContext } from '../config/read-context.js';
import { BindError } from '../errors/bind-error.js';
import { didYouMean } from '../names/did-you-mean.js';

/**
 * Reads one kind of library and returns its contract. Files that the binding needs, such as a shim,
 * go in the staging folder.
 */
export type Reader = (context: ReadContext) => Promise<Contract>;

const dotnetSources = ['nuget', 'assembly', 'project'];
const sources = ['headers', ...dotnetSources];

/**
 * Validates a binding's options, and gives the reader for them. Only that reader is loaded, so a C
 * library needs no .NET, and a .NET library no libclang.
 */
export async function chooseReader(name: string, options: Record<string, unknown>): Promise<Reader> {
  const { validate } = await import('../config/validate.js');
  const heading = `The options of the binding '${name}' are not valid`;
  const dotnetSource = dotnetSources.find((key) => options[key] !== undefined);
  if (dotnetSource && options.headers !== undefined) {
    throw new BindError(`The binding '${name}' has both headers and ${dotnetSource}. Make a binding for each.`);
  }
  if (dotnetSource) {
    const valid = validate((await import('../config/dotnet-schema.js')).dotnetSchema, options, heading);
    return async (context) => (await import('../dotnet/read-dotnet.js')).readDotnet(valid, context);
  }
  if (options.headers !== undefined) {
    const valid = validate((await import('../config/native-schema.js')).nativeSchema, options, heading);
    return async (context) => (await import('../native/read-native.js')).readNative(valid, context);
  }
  const typo = Object.keys(options).find((key) => didYouMean(key, sources));
  throw new BindError(
    `The binding '${name}' names nothing to read. Give it headers for C or C++, or nuget, assembly or project for .NET.` +
      (typo ? ` It has the key '${typo}'.${didYouMean(typo, sources)}` : ''),
  );
}
