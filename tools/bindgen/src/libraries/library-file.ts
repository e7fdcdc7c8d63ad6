import { closeSync, openSync, readSync } from 'node:fs';
import {
  identifyObjectFile,
  ObjectFileError,
  type ObjectFileIdentity,
  readSharedLibrary,
  type SharedLibrary,
} from '#client';
import { BindError } from '../errors/bind-error.js';

/** A linker script names its inputs within this many bytes of its start. */
const SCRIPT_BYTES = 4096;

/** Tells a library's format and processor. Returns undefined if it is not an object file. */
export function identifyLibrary(path: string): ObjectFileIdentity | undefined {
  try {
    return identifyObjectFile(path);
  } catch (cause) {
    throw new BindError(`The library ${path} cannot be read: ${(cause as Error).message}.`, { cause });
  }
}

/** Reads a library's tables. Returns undefined if it is damaged, or is not a shared library. */
export function readLibraryTables(path: string): SharedLibrary | undefined {
  try {
    return readSharedLibrary(path);
  } catch (error) {
    if (error instanceof ObjectFileError) return undefined;
    throw error;
  }
}

/**
 * The libraries that a linker script stands for, or undefined if the file is not one. For example,
 * `libc.so` is the text `GROUP ( /lib/libc.so.6 libc_nonshared.a AS_NEEDED ( … ) )`.
 */
export function linkerScriptInputs(path: string): string[] | undefined {
  const script = startOf(path).replace(/\/\*.*?\*\/|AS_NEEDED\s*\([^)]*\)/gs, '');
  const inputs = /^\s*(?:GROUP|INPUT)\s*\(([^)]*)\)/m.exec(script)?.[1]?.match(/[^\s,]+/g);
  return inputs?.filter((input) => !input.endsWith('.a')).map((input) => input.replace(/^-l/, ''));
}

/** The first bytes of a file, as text. */
export function startOf(path: string): string {
  const bytes = Buffer.alloc(SCRIPT_BYTES);
  const descriptor = openSync(path, 'r');
  try {
    return bytes.toString('latin1', 0, readSync(descriptor, bytes));
  } finally {
    closeSync(descriptor);
  }
}
