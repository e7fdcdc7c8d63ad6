import type { Handle } from './handle.js';

declare const written: unique symbol;

/** A property that `$set` can write. It is read as `TRead`, and takes a `TWritten`. */
export type Writable<TRead, TWritten> = TRead & { readonly [written]: { of(value: TWritten): void } };

/** The names of an object's properties, which are the members that can be awaited. */
type Readable<TObject> = { [K in keyof TObject]: TObject[K] extends Promise<unknown> ? K : never }[keyof TObject];

/** The values of an object's properties, as plain data. */
export type Snapshot<TObject> = {
  -readonly [K in keyof TObject as TObject[K] extends Promise<unknown> ? K : never]: Awaited<TObject[K]>;
};

/** New values for some of an object's properties. */
export type Changes<TObject> = {
  [K in keyof TObject as TObject[K] extends { readonly [written]: unknown } ? K : never]?: TObject[K] extends {
    readonly [written]: { of(value: infer TWritten): void };
  }
    ? TWritten
    : never;
};

/** Reads and writes several properties, fields or variables in one round trip. */
export interface Properties {
  /** Reads all of them. */
  $get(): Promise<Snapshot<this>>;
  /** Reads the named ones. */
  $get<TName extends Readable<this>>(...names: TName[]): Promise<{ [K in TName]: Awaited<this[K]> }>;
  /** Writes the given ones, in order. */
  $set(values: Changes<this>): Promise<void>;
}

/** The handle of a .NET object. */
export interface DotnetObject extends Handle, Properties {}
