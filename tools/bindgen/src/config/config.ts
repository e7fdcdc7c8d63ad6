import type { z } from 'zod';
import type { dotnetSchema } from './dotnet-schema.js';
import type { nativeSchema } from './native-schema.js';

interface Placement {
  /** The binding's folder, relative to the config file. Default `bindings/<name>`. */
  out?: string;
}

/**
 * One binding: a C or C++ library by its `headers`, or a .NET one by `nuget`, `assembly` or
 * `project`.
 */
export type BindingOptions = (z.input<typeof nativeSchema> | z.input<typeof dotnetSchema>) & Placement;

/** The default export of `outrigger.config.ts`. */
export interface Config {
  /** The bindings, by name. */
  bindings: Record<string, BindingOptions>;
}
