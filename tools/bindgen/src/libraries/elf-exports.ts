import type { SharedLibrary } from '#client';
import type { Export, Exports } from './exports.js';

/** The symbols of Linux libraries. The host also finds those of their dependencies. */
export class ElfExports implements Exports {
  #dependencies?: readonly SharedLibrary[];

  /** `findDependencies` is only called if a symbol is not in the libraries themselves. */
  constructor(
    private readonly libraries: readonly SharedLibrary[],
    private readonly findDependencies: () => readonly SharedLibrary[],
  ) {}

  isOwn(symbol: string): boolean {
    return this.libraries.some(({ exports }) => exports.has(symbol));
  }

  find(symbol: string): Export | undefined {
    const findIn = (libraries: readonly SharedLibrary[]) => {
      const size = libraries.find(({ exports }) => exports.has(symbol))?.exports.get(symbol);
      return size === undefined ? undefined : { symbol, size };
    };
    if (this.isOwn(symbol)) return findIn(this.libraries);
    this.#dependencies ??= this.findDependencies();
    return findIn(this.#dependencies);
  }

  findByName(name: string): Export | undefined {
    return this.find(name);
  }

  findImport(name: string): Export | undefined {
    return this.find(name);
  }

  explainAbsence(symbol: string): string {
    if (this.libraries.length === 0) return 'no library was named to export it: add --library';
    const mangled = `_Z${symbol.length}${symbol}`;
    const isCpp = this.libraries.some(({ exports }) => [...exports.keys()].some((each) => each.startsWith(mangled)));
    return isCpp ? 'the library exports it as C++: add --language c++' : 'the library does not export it';
  }

  pairedStems(): string[] {
    return [];
  }

  /** A Linux process has one C library, which the host shares. */
  explainUnreachableRuntime(): undefined {
    return undefined;
  }
}
