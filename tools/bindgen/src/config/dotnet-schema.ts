import { z } from 'zod';

const name = z.string().min(1);
const names = z.array(name);
const oneOrSeveral = z.union([name, names.min(1)]);

const scope = z.enum(['call', 'once', 'client', 'library']);

const parameterHint = z.union([
  z.enum(['out']),
  z.strictObject({
    /**
     * How long a callback passed here lives. Default: `'library'`, until the library drops the
     * delegate.
     */
    scope,
  }),
]);

const functionHint = z.strictObject({
  /** It may run at once, on another thread, beside the library thread's call. Default: false. */
  threadSafe: z.boolean().optional(),
  /** By name, or by position from 0. `'out'` turns a `ref` parameter into a result. */
  params: z.record(z.string(), parameterHint).optional(),
});

/**
 * The options of a .NET binding. Exactly one of `nuget`, `assembly` and `project` names the
 * library.
 */
export const dotnetSchema = z.strictObject({
  /** Packages, as `Name@Version` or, for the latest stable version, `Name`. Needs the .NET SDK. */
  nuget: oneOrSeveral.optional(),
  /**
   * Paths of assemblies, or names of the framework's own, such as `System.IO.FileSystem.Watcher`.
   */
  assembly: oneOrSeveral.optional(),
  /**
   * The path of a project file, which is built in its Release configuration. Needs the .NET SDK.
   */
  project: name.optional(),
  /** The runtime identifier to pick assets for, such as `win-x64`. Default: this machine's. */
  runtime: z
    .string()
    .regex(/^[a-z]+(-[a-z]+)?-[a-z0-9]+$/, 'Expected a runtime identifier, such as win-x64')
    .optional(),
  /**
   * Further files or folders that the library reads at run time, to be copied beside its
   * assemblies.
   */
  files: names.optional(),
  /**
   * Dotted names of the types, namespaces or members to bind; `*` matches any text. Default: all
   * that are public.
   */
  include: names.optional(),
  /** Dotted names of types, namespaces or members to leave out; `*` matches any text. */
  exclude: names.optional(),
  /**
   * Further types to bind, from the framework or a dependency. Reflection and process types must be
   * listed here.
   */
  expose: names.optional(),
  /**
   * Assemblies that an `assembly` refers to but can do without. Members that need a missing one are
   * skipped.
   */
  optionalDependencies: names.optional(),
  /**
   * Hints for members, by `Namespace.Type.Member`, by one overload (`Type.Member(int)`), or by a
   * pattern with `*`.
   */
  functions: z.record(z.string(), functionHint).optional(),
  /**
   * Names for generic types with arguments, for `$of` and `$type`:
   * `{ Row: 'System.Collections.Generic.List<int>' }`.
   */
  instantiations: z.record(name, name).optional(),
});

/** A .NET binding's options, after validation. */
export type DotnetOptions = z.infer<typeof dotnetSchema>;
export type DotnetFunctionHint = z.infer<typeof functionHint>;
