import { basename, resolve } from 'node:path';
import { type HostCommand, type NativeLibrary, OutriggerError } from '#client';
import type { ImageFiles } from './image-files.js';
import { layout } from './layout.js';
import { findLibrary } from './shared-libraries.js';

/** Adds the native host and a binding's libraries. Returns the library as the image's contract must name it. */
export function addNativePayload(files: ImageFiles, library: NativeLibrary, directory: string, host: HostCommand) {
  const [program] = host.argv;
  files.copy(program, layout.host);

  const libraries = library.libraries.map((name) => {
    const source = name.includes('/') ? resolve(directory, name) : findLibrary(name, program);
    if (!source) {
      throw new OutriggerError('unavailable', `Cannot find ${name}. Install it, or add its folder to LD_LIBRARY_PATH.`);
    }
    files.copy(source, `${layout.libraries}/${basename(name)}`);
    return basename(name);
  });

  // glibc opens this by name, to unwind a thread or to take a backtrace.
  const unwinder = findLibrary('libgcc_s.so.1', program);
  if (unwinder) files.copy(unwinder, `${layout.libraries}/libgcc_s.so.1`);
  return { ...library, libraries };
}
