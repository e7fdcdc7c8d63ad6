import { z } from 'zod';
import { shimKeys } from './cpp-schema.js';
import { hintsSchema } from './native-hints-schema.js';

const text = z.string().min(1);

/** A binding to a C or C++ library. Relative paths start from the config file's folder. */
export const nativeSchema = z.strictObject({
  /** The headers to read, in order: paths, or names on the include path such as `zlib.h`. */
  headers: z.array(text).min(1),
  /**
   * The shared library, or several: a short name (`z`, `kernel32`), a soname (`libz.so.1`) or a path. Default:
   * those of `pkgConfig`.
   */
  library: z.union([text, z.array(text)]).optional(),
  /** For a DLL: the Windows to bind for. Default: the one that the file was built for. */
  runtime: z.enum(['win-x86', 'win-x64']).optional(),
  /** For a DLL: whose compiler's rules it follows. Default: told from the file, or else Microsoft's. */
  abi: z.enum(['microsoft', 'gnu']).optional(),
  /**
   * The encoding of the library's narrow text: a code page such as `1252` or `'shift_jis'`, or
   * `'ansi'` for the system's. Default: UTF-8, or `'ansi'` for a DLL that exports `A` and `W` pairs.
   */
  encoding: z.union([text, z.number().int()]).optional(),
  /**
   * For a DLL: where `windows.h` and the standard headers come from. Default: the Windows SDK or
   * MinGW if one is installed, or else Outrigger's own small definitions.
   */
  windowsHeaders: z.enum(['sdk', 'mingw', 'built-in']).optional(),
  /** Default: `'c'`. */
  language: z.enum(['c', 'c++']).optional(),
  /** More folders to look for headers in, as with `-I`. */
  includeDirs: z.array(text).optional(),
  /** Macros to define, as with `-D`: `'NAME'` or `'NAME=value'`. */
  defines: z.array(text).optional(),
  /** The pkg-config packages to take compiler flags and libraries from. */
  pkgConfig: z.union([text, z.array(text)]).optional(),
  /** Any other compiler flags, such as `-std=c++20`. */
  flags: z.array(text).optional(),
  /**
   * Binds only the functions, variables and constants whose names match one of these patterns.
   * Default: all.
   */
  include: z.array(text).optional(),
  /** Leaves out those whose names match one of these patterns. */
  exclude: z.array(text).optional(),
  ...shimKeys,
  ...hintsSchema.shape,
});

/** A C or C++ binding's options, after validation. */
export type NativeOptions = z.infer<typeof nativeSchema>;
