import { resolve } from 'node:path';
import type { NativeOptions } from '../config/native-schema.js';
import { BindError } from '../errors/bind-error.js';
import { findPath } from '../files/find-path.js';
import type { Target } from '../target/target.js';

/**
 * Definitions that let a header with Microsoft's keywords compile for Linux. None of them changes
 * how a function is called on a 64-bit system.
 */
const WINDOWS_DECORATIONS = [
  '__declspec(...)=',
  ...['stdcall', 'cdecl', 'fastcall'].flatMap((convention) => [`__${convention}=`, `_${convention}=`]),
  '__forceinline=inline',
  ...['__int8=char', '__int16=short', '__int32=int', '__int64=long long'],
];

/** The flags that the headers are both read and compiled with. */
export function compilerFlags(
  options: NativeOptions,
  ofPackages: readonly string[],
  baseDirectory: string,
  target: Target,
): string[] {
  const folders = (options.includeDirs ?? []).map((written) => {
    const folder = findPath(baseDirectory, written);
    if (!folder) throw new BindError(`The include folder ${resolve(baseDirectory, written)} does not exist.`);
    return folder;
  });
  const decorations = target.system === 'linux' ? WINDOWS_DECORATIONS : [];
  return [
    ...(options.language === 'c++' ? [`-std=${options.standard ?? 'gnu++17'}`] : []),
    ...[...decorations, ...(options.defines ?? [])].map((definition) => `-D${definition}`),
    ...folders.map((folder) => `-I${folder}`),
    ...ofPackages,
    ...(options.flags ?? []),
  ];
}

/** The values of a flag such as `-L`, whether each is joined to it or follows it. */
export function valuesOf(flag: string, flags: readonly string[]): string[] {
  return flags.flatMap((each, index) =>
    each.startsWith(flag) ? each.slice(flag.length) || (flags[index + 1] ?? []) : [],
  );
}
