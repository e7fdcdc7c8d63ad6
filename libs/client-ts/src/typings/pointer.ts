import type { Ref } from '../api/ref.js';
import type { In, TypeArgument, TypedArray, TypeOf } from './generic.js';
import type { Handle, Is, Like, Marked, Pending } from './handle.js';
import type { Changes, Properties, Snapshot, Writable } from './properties.js';

// `TTypes` is a binding's table of the names that `$alloc` and `$cast` take, each with the pointer
// that it gives.

declare const address: unique symbol;

/** The table, with the other ways in which C spells its names. */
export type Spelled<TTypes> = {
  [K in keyof TTypes as
    | K
    | `struct ${K & string}`
    | (K extends `${infer TTarget}*` ? `${TTarget} *` : never)]: TTypes[K];
};

/** A handle to any native memory. */
export type AnyPointer = Is<'address'>;

/** What every native handle has. */
interface NativeHandle<TTypes> extends Handle, AnyPointer {
  /** The same address, as a pointer to another type. */
  $cast<TType extends TypeArgument<Spelled<TTypes>>>(type: TType): Pending<TypeOf<Spelled<TTypes>, TType>>;
  /** A pointer to the element at this index, which is borrowed from this one. */
  $at(index: number): Pending<Awaited<this>>;
}

/**
 * Counts and offsets are in elements. Where the host knows the memory's size, it refuses to go past
 * it.
 */
interface Elements<TRead, TWritten> {
  /** Copies elements out: `count` of them, or all up to the known end. */
  $read(count?: number | bigint, offset?: number | bigint): Promise<TRead>;
  /** Copies elements in. */
  $write(data: TWritten, offset?: number | bigint): Promise<void>;
}

interface Element<TRead, TWritten> {
  /** Reads the first element. */
  $get(): Promise<TRead>;
  /** Writes the first element. */
  $set(value: TWritten): Promise<void>;
}

interface Text {
  /** Reads text: `count` code units, or up to a zero. */
  $text(count?: number | bigint, offset?: number | bigint): Promise<string>;
}

type Bytes = Int8Array | Uint8Array;

/** Pointers to numbers of one size are interchangeable. */
export type SizeOf<TArray> = TArray extends Bytes
  ? 'number8'
  : TArray extends Int16Array | Uint16Array
    ? 'number16'
    : TArray extends Int32Array | Uint32Array | Float32Array
      ? 'number32'
      : 'number64';

/** The forms in which numbers can be passed to the library. */
export type NumbersIn<TArray extends TypedArray> =
  (TArray extends Bytes ? ArrayBufferView | string : TArray) | readonly In<TArray[number]>[];

/** A `void*`. Its elements are bytes. */
export type VoidPointer<TTypes> = Is<'void'> &
  NativeHandle<TTypes> &
  Elements<Uint8Array, ArrayBufferView | readonly number[] | string> &
  Text;

/** A pointer to the numbers that `TArray` holds. */
export type NumberPointer<TTypes, TArray extends TypedArray> = Is<SizeOf<TArray>> &
  NativeHandle<TTypes> &
  Elements<TArray, NumbersIn<TArray>> &
  Element<TArray[number], In<TArray[number]>> &
  Text;

/** A pointer to what is neither a number nor a class: another pointer, a string, a `bool`. */
export type Pointer<TTypes, TRead, TWritten> = Is<'pointer'> &
  NativeHandle<TTypes> &
  Elements<TRead[], readonly TWritten[]> &
  Element<TRead, TWritten>;

/** A field of a native struct: a property that has an address. */
export type Field<TRead, TWritten, TPointer> = Writable<TRead, TWritten> & { readonly [address]: TPointer };

/** The type of a pointer to each field of a struct. */
type Addresses<TObject> = {
  [K in keyof TObject as TObject[K] extends { readonly [address]: unknown } ? K : never]: TObject[K] extends {
    readonly [address]: infer TPointer;
  }
    ? TPointer
    : never;
};

/** A pointer to a struct, a union or a class. */
export interface NativeObject<TTypes> extends NativeHandle<TTypes>, Properties {
  /** Copies structs out: `count` of them, or all up to the known end. */
  $read(count?: number | bigint, offset?: number | bigint): Promise<Snapshot<this>[]>;
  /** Copies structs in. */
  $write(data: readonly Changes<this>[], offset?: number | bigint): Promise<void>;
  /** A pointer to a field, which is borrowed from this one. */
  $field<TName extends keyof Addresses<this>>(name: TName): Pending<Addresses<this>[TName]>;
}

/** What the client of a native library adds. */
export interface Allocator<TTypes> {
  /**
   * Zeroed memory for `count` elements, 1 by default, that keeps its address until it is disposed.
   */
  $alloc<TType extends TypeArgument<Spelled<TTypes>>>(
    type: TType,
    count?: number | bigint,
  ): Pending<TypeOf<Spelled<TTypes>, TType>>;
}

/** A handle of this native class or a derived one or, as in C, a `void*`. */
export type Address<THandle extends Marked> = Like<THandle> | Is<'void'>;

/**
 * An address from -4096 to 4096 that a library gives a meaning, as it does to `SIG_IGN`. On Windows,
 * also a resource id or a registry key such as `HKEY_CURRENT_USER`.
 */
export type Sentinel = bigint;

/** What a `void*` parameter takes. */
export type AnyMemory = ArrayBufferView | AnyPointer | Is<'function'> | Sentinel;

/** A handle to numbers of this size or, as in C, a `void*`. */
export type NumberAddress<TArray extends TypedArray> = Is<SizeOf<TArray>> | Is<'void'>;

/** What may stand for a C string: its bytes, or memory that holds it. */
export type TextMemory = Uint8Array | NumberAddress<Uint8Array>;

/** A struct, or an array of them, that is copied in for the call and, unless const, back. */
export type Copied<TRecord> = Ref<TRecord> | readonly TRecord[];

/** An argument that a native callback reads and writes. */
export interface NativeRef<TValue, TPointer> extends Ref<TValue> {
  /** The place itself, for when it is the start of an array. It ends when the callback returns. */
  readonly $pointer: TPointer;
}

/**
 * What a parameter takes that points to numbers. An array or a `ref` is copied in and, unless
 * const, back.
 */
export type NumberMemory<TArray extends TypedArray> =
  NumbersIn<TArray> | Ref<In<TArray[number]>> | NumberAddress<TArray>;

/** What a parameter takes that points to neither numbers nor a class. */
export type Memory<TWritten> = Ref<TWritten> | readonly TWritten[] | Is<'pointer'> | Is<'void'>;

/** An argument of a C function's `...`. `{ $type, value }` passes the value as that type. */
export type Variadic<TTypes> =
  | number
  | string
  | boolean
  | null
  | AnyMemory
  | Ref<unknown>
  | { $type: TypeArgument<Spelled<TTypes>>; value: unknown };
