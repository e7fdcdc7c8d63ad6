// The functions of Linux's C library that Node does not offer.
import { getSystemErrorName } from 'node:util';

import koffi = require('koffi');

const libc = koffi.load(null);

/** Declares a function when it is first called. `result` and `parameters` are C types. */
function declare<TResult = number>(name: string, result: string, parameters: string[]) {
  let native: ((...args: unknown[]) => TResult) | undefined;
  return (...args: unknown[]): TResult => {
    native ??= libc.func(name, result, parameters);
    return native(...args);
  };
}

export const close = declare('close', 'int', ['int']);
export const madvise = declare('madvise', 'int', ['uintptr_t', 'size_t', 'int']);
export const memfdCreate = declare('memfd_create', 'int', ['const char *', 'unsigned int']);
export const mkfifo = declare('mkfifo', 'int', ['const char *', 'unsigned int']);
export const mmap = declare<bigint>('mmap', 'void *', ['void *', 'size_t', 'int', 'int', 'int', 'long']);
export const munmap = declare('munmap', 'int', ['void *', 'size_t']);
export const open = declare('open', 'int', ['const char *', 'int']);
export const poll = declare('poll', 'int', ['void *', 'unsigned long', 'int']);
export const read = declare('read', 'long', ['int', 'void *', 'size_t']);
export const { address: addressOf, view } = koffi;

/** The error for a call that has just failed. */
export function lastError(what: string): Error {
  return new Error(`${what} failed with ${getSystemErrorName(-koffi.errno())}`);
}
