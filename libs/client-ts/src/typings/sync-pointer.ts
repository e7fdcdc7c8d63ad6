// The native handles of a synchronous client. Their marks are those of `pointer.ts`, whose types
// for parameters serve both kinds of client.
import type { In, TypeArgument, TypedArray, TypeOf } from './generic.js';
import type { Is } from './handle.js';
import type { AnyPointer, NumbersIn, SizeOf, Spelled } from './pointer.js';
import type { SyncHandle } from './sync-handle.js';
import type { Column, SyncProperties } from './sync-properties.js';

/** What every native handle has. */
interface NativeHandle<TTypes> extends SyncHandle, AnyPointer {
  /** The same address, as a pointer to another type. */
  $cast<TType extends TypeArgument<Spelled<TTypes>>>(type: TType): TypeOf<Spelled<TTypes>, TType>;
  /** A pointer to the element at this index, which is borrowed from this one. */
  $at(index: number): this;
}

/**
 * Counts and offsets are in elements. Where the host knows the memory's size, it refuses to go past
 * it.
 */
interface Elements<TRead, TWritten> {
  /** Copies elements out: `count` of them, or all up to the known end. */
  $read(count?: number | bigint, offset?: number | bigint): TRead;
  /** Copies elements in. */
  $write(data: TWritten, offset?: number | bigint): void;
}

interface Element<TRead, TWritten> {
  /** Reads the first element. */
  $get(): TRead;
  /** Writes the first element. */
  $set(value: TWritten): void;
}

interface Text {
  /** Reads text: `count` code units, or up to a zero. */
  $text(count?: number | bigint, offset?: number | bigint): string;
}

/** A `void*`. Its elements are bytes. */
export type SyncVoidPointer<TTypes> = Is<'void'> &
  NativeHandle<TTypes> &
  Elements<Uint8Array, ArrayBufferView | readonly number[] | string> &
  Text;

/** A pointer to the numbers that `TArray` holds. */
export type SyncNumberPointer<TTypes, TArray extends TypedArray> = Is<SizeOf<TArray>> &
  NativeHandle<TTypes> &
  Elements<TArray, NumbersIn<TArray>> &
  Element<TArray[number], In<TArray[number]>> &
  Text;

/** A pointer to what is neither a number nor a class: another pointer, a string, a `bool`. */
export type SyncPointer<TTypes, TRead, TWritten> = Is<'pointer'> &
  NativeHandle<TTypes> &
  Elements<TRead[], readonly TWritten[]> &
  Element<TRead, TWritten>;

/** A pointer to a struct, a union or a class. */
export interface SyncNativeObject<TTypes> extends NativeHandle<TTypes>, SyncProperties {
  /** Copies structs out: `count` of them, or all up to the known end. */
  $read(count?: number | bigint, offset?: number | bigint): Column<this, 'get'>[];
  /** Copies structs in. */
  $write(data: readonly Partial<Column<this, 'set'>>[], offset?: number | bigint): void;
  /** A pointer to a field, which is borrowed from this one. */
  $field<TName extends keyof Column<this, 'address'>>(name: TName): Column<this, 'address'>[TName];
}

/** What the synchronous client of a native library adds. */
export interface SyncAllocator<TTypes> {
  /**
   * Zeroed memory for `count` elements, 1 by default, that keeps its address until it is disposed.
   */
  $alloc<TType extends TypeArgument<Spelled<TTypes>>>(
    type: TType,
    count?: number | bigint,
  ): TypeOf<Spelled<TTypes>, TType>;
}
