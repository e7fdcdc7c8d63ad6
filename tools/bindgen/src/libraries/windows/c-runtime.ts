import { basename } from 'node:path';
import type { FoundDll } from './find-dlls.js';

const C_RUNTIME = /^(ucrtbased?|msvcrtd?|msvcr\d+d?|api-ms-win-crt-.*)\.dll$/;

/** The C runtimes that a DLL imports or is, by their file names. Each has its own heap and `errno`. */
export function runtimesOf({ path, module }: FoundDll): string[] {
  const names = [basename(path), ...module.imports.map(({ library }) => library)].map((name) => name.toLowerCase());
  const runtimes = names.filter((name) => C_RUNTIME.test(name));
  return [...new Set(runtimes.map((name) => (name.startsWith('api-') ? 'ucrtbase.dll' : name)))];
}

/** Why the host cannot reach the C runtime of these DLLs, or undefined if it can. */
export function explainUnreachableRuntime(dlls: readonly FoundDll[]): string | undefined {
  // A system DLL such as kernel32 may be named beside the vendor's, and has no C runtime.
  const users = dlls.filter((dll) => !dll.isInstalled || runtimesOf(dll).length > 0);
  const closed = (users.length > 0 ? users : dlls).find((dll) => runtimesOf(dll).length === 0);
  if (closed) return `${basename(closed.path)} imports no C runtime: any that it has is linked in, and out of reach`;
  const runtimes = new Set(users.flatMap(runtimesOf));
  if (runtimes.size === 0) return 'no library was named';
  return runtimes.size > 1 ? `several C runtimes are in use (${[...runtimes].join(', ')})` : undefined;
}
