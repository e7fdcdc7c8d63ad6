import { CallingConvention } from '#client';
import type { Decoration } from '../exports.js';

/** A C name that an export may stand for, and what the export's spelling then says. */
export interface Reading {
  readonly name: string;
  readonly decoration: Decoration | undefined;
  /** Whether a leading underscore was taken as decoration, and not as part of the name. */
  readonly dropsUnderscore: boolean;
}

/**
 * Lists the C names that an export of a 32-bit DLL may stand for. A `__stdcall` function is
 * `_f@8` for Microsoft's tools and `f@8` for MinGW, a `__fastcall` one is `@f@8`, and Borland
 * exports a `__cdecl` one as `_f`. The number counts the bytes of the arguments.
 */
export function readingsOf(exported: string): Reading[] {
  const [, fast, stem = exported, bytes] = /^(@?)([^@?]+)@(\d+)$/.exec(exported) ?? [];
  const convention = fast ? CallingConvention.FASTCALL : CallingConvention.STDCALL;
  const decoration = bytes === undefined ? undefined : { exported, convention, argumentBytes: Number(bytes) };
  const whole = { name: stem, decoration, dropsUnderscore: false };
  if (fast || !stem.startsWith('_')) return [whole];
  const cdecl = { exported, convention: CallingConvention.UNSPECIFIED, argumentBytes: undefined };
  return [whole, { name: stem.slice(1), decoration: decoration ?? cdecl, dropsUnderscore: true }];
}

/** The C name in a symbol of the compiler's. For 32-bit x86 it decorates every name. */
export function nameInSymbol(symbol: string, architecture: string): string {
  const undecorated = symbol.replace(/@@?\d+$/, '');
  return architecture === 'ia32' ? undecorated.replace(/^[_@]/, '') : undecorated;
}
