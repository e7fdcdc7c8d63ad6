import { copyFileSync, mkdirSync, readdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { cache, debianFile, nugetPackage } from '../../harness/index.js';

export const TRIPLES = { 'win-x86': 'i686-w64-mingw32', 'win-x64': 'x86_64-w64-mingw32' };

/** Copies headers away from the system's others, as a vendor would ship them. Gives the first one. */
function shipped(name: string, paths: string[]): string[] {
  const folder = join(cache, 'shipped', `${name}-${process.pid}`);
  mkdirSync(folder, { recursive: true });
  for (const path of paths) copyFileSync(debianFile(path), join(folder, basename(path)));
  return [join(folder, basename(paths[0]))];
}

/** The headers and the DLL of each real library, which are all that its binding is given. */
export const realLibraries = {
  async zlib(runtime: string) {
    const root = `/usr/${TRIPLES[runtime]}`;
    const headers = shipped('zlib', [`${root}/include/zlib.h`, `${root}/include/zconf.h`]);
    return { headers, library: debianFile(`${root}/lib/zlib1.dll`) };
  },

  /** The package has no header, so Debian's is used. It is older, and declares less than is exported. */
  async sqlite(runtime: string) {
    const root = await nugetPackage('SourceGear.sqlite3', '3.53.4');
    const headers = shipped('sqlite', ['/usr/include/sqlite3.h']);
    return { headers, library: join(root, 'runtimes', runtime, 'native/e_sqlite3.dll') };
  },

  async pdfium(runtime: string) {
    const root = await nugetPackage('bblanchon.PDFium.Win32', '158.0.8111');
    const folder = join(root, 'build/native/include/pdfium');
    const names = readdirSync(folder).filter((name) => name.endsWith('.h'));
    const headers = names.sort().map((name) => join(folder, name));
    return { headers, library: join(root, 'runtimes', runtime, 'native/pdfium.dll') };
  },
};
