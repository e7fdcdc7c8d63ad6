// A vendor's import library may be missing, or be for another linker. So a shim's imports are written
// as assembly source, in the `.idata` sections that both GNU ld and lld make an import table of.
import { groupBy } from '#client';
import type { Target } from '../target/target.js';

/** One function or variable that a shim takes from a DLL. */
export interface Import {
  /** The compiler's symbol for it, without `__imp_`. */
  readonly symbol: string;
  readonly library: string;
  /** Its exported name, or `#12` for an ordinal. */
  readonly exported: string;
}

/** What the C runtime would define: the entry point as each linker calls it, and a mark of floating point. */
const START_UP = {
  ia32: { entries: ['_DllMainCRTStartup@12', '__DllMainCRTStartup@12'], exit: 'ret $12', floatingPoint: '__fltused' },
  x64: { entries: ['DllMainCRTStartup', '_DllMainCRTStartup'], exit: 'ret', floatingPoint: '_fltused' },
};

/** Whether `importTable` defines a symbol of its own accord. */
export function isStartUpSymbol(symbol: string): boolean {
  return Object.values(START_UP).some(({ floatingPoint }) => symbol === floatingPoint);
}

/** Writes the assembly source of a shim's imports, and of an entry point that does nothing. */
export function importTable(imports: readonly Import[], { pointerSize }: Target): string {
  const isWide = pointerSize === 8;
  const { entries, exit, floatingPoint } = isWide ? START_UP.x64 : START_UP.ia32;
  const define = (symbol: string) => [`.globl "${symbol}"`, `"${symbol}":`];
  const label = (kind: string, each: Import) => `${kind}${imports.indexOf(each)}`;
  const end = `.space ${pointerSize}`;
  // An entry has the top bit set and an ordinal, or else the address of a name.
  const entry = (each: Import) => {
    const ordinal = /^#(\d+)$/.exec(each.exported)?.[1];
    if (ordinal === undefined) return [`.rva ${label('name', each)}`, ...(isWide ? ['.long 0'] : [])];
    return [isWide ? `.long ${ordinal}, 0x80000000` : `.long 0x80000000 + ${ordinal}`];
  };

  const lines = ['.text', ...entries.flatMap(define), 'movl $1, %eax', exit];
  for (const each of imports)
    lines.push(...define(each.symbol), `jmp *${label('slot', each)}${isWide ? '(%rip)' : ''}`);
  lines.push('.data', ...define(floatingPoint), '.long 0');
  for (const [index, [library, own]] of [...groupBy(imports, (each) => each.library)].entries()) {
    const section = (part: number, alignment: number) => [`.section .idata$${part},"dw"`, `.balign ${alignment}`];
    lines.push(
      ...[...section(2, 4), `.rva lookups${index}`, '.long 0, 0', `.rva library${index}`, `.rva slots${index}`],
      ...[...section(4, pointerSize), `lookups${index}:`, ...own.flatMap(entry), end],
      ...[...section(5, pointerSize), `slots${index}:`],
      ...own.flatMap((each) => [...define(`__imp_${each.symbol}`), `${label('slot', each)}:`, ...entry(each)]),
      end,
      ...section(6, 2),
      ...own.flatMap((each) => ['.balign 2', `${label('name', each)}:`, '.short 0', `.asciz "${each.exported}"`]),
      ...[...section(7, 2), `library${index}:`, `.asciz "${library}"`],
    );
  }
  return `${lines.join('\n')}\n`;
}
