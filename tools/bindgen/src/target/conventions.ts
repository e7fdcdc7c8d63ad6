import { CallingConvention } from '#client';
import type { Target } from './target.js';

/** The words of the `convention` hint. */
export const CONVENTIONS = {
  cdecl: CallingConvention.UNSPECIFIED,
  stdcall: CallingConvention.STDCALL,
  fastcall: CallingConvention.FASTCALL,
};

/** Whether a target has more than one calling convention. */
export function hasConventions({ system, architecture }: Target): boolean {
  return system === 'win32' && architecture === 'ia32';
}

/** How C spells a convention. */
export function keywordOf(convention: CallingConvention): string {
  const word = Object.entries(CONVENTIONS).find(([, each]) => each === convention)?.[0];
  return `__${word ?? 'thiscall'}`;
}
