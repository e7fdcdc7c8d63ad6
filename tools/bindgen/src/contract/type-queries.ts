// Questions about a contract's types that both hints and inference ask.
import { numerics, type PointerType, Primitive, Storage, type TextType } from '#client';
import type { TypeTable } from './type-table.js';

/**
 * What a pointer points to, whether the contract has it as a pointer or as text. Exactly one of
 * `pointer` and `text` is set.
 */
export interface PointerView {
  readonly target: number;
  readonly constant: boolean;
  readonly pointer?: PointerType;
  readonly text?: TextType;
}

const UNITS: Readonly<Record<number, Primitive>> = { 1: Primitive.UINT8, 2: Primitive.UINT16, 4: Primitive.INT32 };

/** Describes a type as a pointer. Returns undefined unless it is a pointer in C. */
export function pointerViewOf(types: TypeTable, type: number): PointerView | undefined {
  const kind = types.at(type);
  if (kind.$case === 'pointer') {
    return { target: kind.value.target, constant: kind.value.constant, pointer: kind.value };
  }
  if (kind.$case !== 'text' || kind.value.storage !== Storage.POINTER) return undefined;
  return { target: unitType(types, kind.value.unitSize), constant: true, text: kind.value };
}

/** The integer that text of this unit size is made of. */
export function unitType(types: TypeTable, unitSize: number): number {
  return types.primitive(UNITS[unitSize] ?? Primitive.UINT8);
}

/** The size of an integer in bytes. Undefined for any other type, enumerations included. */
export function integerSize(types: TypeTable, type: number): number | undefined {
  const kind = types.at(type);
  const numeric = kind.$case === 'primitive' ? numerics.get(kind.value) : undefined;
  return numeric?.range && numeric.bytes;
}

/** Whether a type is an integer, an enumeration or a `bool`. */
export function isIntegral(types: TypeTable, type: number): boolean {
  const kind = types.at(type);
  return integerSize(types, type) !== undefined || kind.$case === 'enumeration' || kind.value === Primitive.BOOL;
}

/**
 * The integer type that a pointer or a cell points to, if any. Bytes do not count, because a
 * pointer to one is a buffer.
 */
export function integerTargetOf(types: TypeTable, type: number): number | undefined {
  const kind = types.at(type);
  const leads = (kind.$case === 'pointer' || kind.$case === 'cell') && (integerSize(types, kind.value.target) ?? 0) > 1;
  return leads ? kind.value.target : undefined;
}

/** The class that a pointer points to, if any. */
export function classTargetOf(types: TypeTable, type: number): number | undefined {
  const kind = types.at(type);
  return kind.$case === 'pointer' && types.at(kind.value.target).$case === 'classType' ? kind.value.target : undefined;
}

/** Whether a type is `void *`, and not `const void *`. */
export function isVoidPointer(types: TypeTable, type: number): boolean {
  const kind = types.at(type);
  return kind.$case === 'pointer' && kind.value.target === 0 && !kind.value.constant;
}

/** Whether the host can copy values of this type. Void counts as bytes. */
export function isCopyable(types: TypeTable, type: number): boolean {
  const kind = types.at(type);
  return kind.$case !== 'classType' || kind.value.plain;
}

/** Returns the index of a pointer type that is like `pointer`, with some properties changed. */
export function pointerWith(types: TypeTable, pointer: PointerType | undefined, changes: Partial<PointerType>): number {
  return types.add({ $case: 'pointer', value: { ...pointer, ...changes } });
}
