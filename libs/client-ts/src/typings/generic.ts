import type { Is, Like, Marked, Pending } from './handle.js';

declare const array: unique symbol;
declare const instance: unique symbol;

type NumberArray =
  Int8Array | Uint8Array | Int16Array | Uint16Array | Int32Array | Uint32Array | Float32Array | Float64Array;

/** Any typed array of numbers that a library can take or give. */
export type TypedArray = NumberArray | BigInt64Array | BigUint64Array;

/** A number as a type argument. It remembers its typed array, so `T[]` has an exact type. */
export type NumberOf<TArray extends TypedArray> = TArray[number] & { readonly [array]?: TArray };

/** What a parameter takes whose type is the type argument `T`. */
export type In<T> = T extends number
  ? number
  : T extends bigint
    ? bigint | number
    : T extends Marked
      ? Like<T> | (T extends Is<'function'> ? (...args: never[]) => unknown : never)
      : T;

/** What a call gives whose result is the type argument `T`. */
export type Result<T> = [NonNullable<Awaited<T>>] extends [Marked] ? Pending<Awaited<T>> : Promise<Awaited<T>>;

/** `T[]`, as the library gives it. */
export type ArrayOf<T> = [T] extends [number | bigint]
  ? typeof array extends keyof T
    ? NonNullable<T[typeof array & keyof T]>
    : [T] extends [number]
      ? NumberArray
      : BigInt64Array | BigUint64Array
  : T[];

/** `T[]`, as the library takes it. */
export type ArrayIn<T> = readonly In<T>[] | ([T] extends [number | bigint] ? ArrayOf<T> : never);

/** `T[]`, where `T` is to be inferred. */
export type Items<T> = readonly T[] | (ArrayLike<T> & ArrayBufferView);

/** A class or an enumeration on the client, which can be given as a type argument. */
export interface TypeObject<T> {
  readonly [instance]: T;
  [Symbol.hasInstance](value: unknown): value is T & Marked;
}

/** The name of one of a binding's types, or a class on the client. */
export type TypeArgument<TTypes> = keyof TTypes | TypeObject<unknown>;

/** The type that a type argument stands for. */
export type TypeOf<TTypes, TArgument> =
  TArgument extends TypeObject<infer T> ? T : TArgument extends keyof TTypes ? TTypes[TArgument] : never;
