import type { z } from 'zod';
import type { dotnetSchema } from './dotnet-schema.js';
import type { nativeSchema } from './native-schema.js';

/** What is written, and where. No reader sees these keys, so they cannot change the contract. */
interface Output {
  /** The binding's folder, relative to the config file. Default `bindings/<name>`. */
  out?: string;
  /** Also writes `sync.js` and its typings, whose client's calls return their values. Default: false. */
  sync?: boolean;
}

/**
 * One binding: a C or C++ library by its `headers`, or a .NET one by `nuget`, `assembly` or
 * `project`.
 */
export type BindingOptions = (z.input<typeof nativeSchema> | z.input<typeof dotnetSchema>) & Output;

/** The default export of `outrigger.config.ts`. */
export interface Config {
  /** The bindings, by name. */
  bindings: Record<string, BindingOptions>;
}
