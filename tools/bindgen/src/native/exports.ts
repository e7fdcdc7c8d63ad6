import type { ElfLibrary } from './elf-library.js';

/** The symbols that the host will find in a binding's libraries. */
export class Exports {
  constructor(
    private readonly libraries: readonly ElfLibrary[],
    private readonly dependencies: readonly ElfLibrary[],
  ) {}

  /** One of the named libraries itself defines it. */
  isOwn(symbol: string): boolean {
    return this.libraries.some(({ symbols }) => symbols.has(symbol));
  }

  /** In bytes. Undefined if neither the libraries nor what they depend on define it. */
  sizeOf(symbol: string): number | undefined {
    return [...this.libraries, ...this.dependencies].find(({ symbols }) => symbols.has(symbol))?.symbols.get(symbol);
  }

  has(symbol: string): boolean {
    return this.sizeOf(symbol) !== undefined;
  }

  /** Why a C symbol is absent, and what may be done about it. */
  explainAbsence(symbol: string): string {
    if (this.libraries.length === 0) return 'no library was named to export it: add --library';
    const mangled = `_Z${symbol.length}${symbol}`;
    const isCpp = this.libraries.some(({ symbols }) => [...symbols.keys()].some((each) => each.startsWith(mangled)));
    return isCpp ? 'the library exports it as C++: add --language c++' : 'the library does not export it';
  }
}
