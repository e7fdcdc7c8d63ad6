import { type Contract, Primitive, Storage, type TextType } from '../generated/outrigger/v1/contract.js';
import type { Catalog } from './catalog.js';

/** Whether a contract is that of a native Windows DLL. */
export function isWindowsDll({ library }: Contract): boolean {
  return library?.$case === 'native' && library.value.target?.system === 'win32';
}

/** Whether a number may stand for this text, as `MAKEINTRESOURCE` makes it do on Windows. */
export function takesResourceId(contract: Contract, { storage, bstr, length }: TextType): boolean {
  return isWindowsDll(contract) && storage === Storage.POINTER && !bstr && !length;
}

/** Whether a pointer to this type may be an `LPWSTR`, which many headers use for text that is only read. */
export function isWideCharacter(catalog: Catalog, type: number): boolean {
  return isWindowsDll(catalog.contract) && catalog.kind(type).value === Primitive.UINT16;
}
