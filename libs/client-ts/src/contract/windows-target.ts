import type { Contract } from '../generated/outrigger/v1/contract.js';

/** Whether a contract is that of a native Windows DLL. */
export function isWindowsDll({ library }: Contract): boolean {
  return library?.$case === 'native' && library.value.target?.system === 'win32';
}
