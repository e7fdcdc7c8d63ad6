import type { SharedLibrary } from '#client';

/** The symbols that the host will find in a binding's libraries. */
export class Exports {
  #dependencies?: readonly SharedLibrary[];

  /** `findDependencies` is only called if a symbol is not in the libraries themselves. */
  constructor(
    private readonly libraries: readonly SharedLibrary[],
    private readonly findDependencies: () => readonly SharedLibrary[],
  ) {}

  /** Whether one of the named libraries itself defines a symbol, as opposed to a dependency. */
  isOwn(symbol: string): boolean {
    return this.libraries.some(({ exports }) => exports.has(symbol));
  }

  /**
   * A symbol's size in bytes. Undefined if neither the libraries nor their dependencies define it.
   */
  sizeOf(symbol: string): number | undefined {
    const sizeIn = (libraries: readonly SharedLibrary[]) =>
      libraries.find(({ exports }) => exports.has(symbol))?.exports.get(symbol);
    if (this.isOwn(symbol)) return sizeIn(this.libraries);
    this.#dependencies ??= this.findDependencies();
    return sizeIn(this.#dependencies);
  }

  has(symbol: string): boolean {
    return this.sizeOf(symbol) !== undefined;
  }

  /** Why a C symbol is absent, and what may be done about it. */
  explainAbsence(symbol: string): string {
    if (this.libraries.length === 0) return 'no library was named to export it: add --library';
    const mangled = `_Z${symbol.length}${symbol}`;
    const isCpp = this.libraries.some(({ exports }) => [...exports.keys()].some((each) => each.startsWith(mangled)));
    return isCpp ? 'the library exports it as C++: add --language c++' : 'the library does not export it';
  }
}
