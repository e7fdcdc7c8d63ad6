import type { SyncHandle } from './sync-handle.js';

/**
 * The key of the table in which `sync.d.ts` lists an object's properties. It exists only in the types.
 *
 * A mapped type can neither tell a property from a constant nor see what a setter takes, so `$get`,
 * `$set` and `$field` read this table. An entry has `get` if the property can be read, `set` if it
 * can be written, and `address` if it is a native field.
 */
export declare const propertyTable: unique symbol;

interface Listed {
  readonly [propertyTable]: object;
}

/** One column of an object's table, for the properties that have it. */
export type Column<TObject extends Listed, TKey extends 'get' | 'set' | 'address'> = Pluck<
  TObject[typeof propertyTable],
  TKey
>;

type Pluck<TTable, TKey> = {
  [K in keyof TTable as TKey extends keyof TTable[K] ? K : never]: TTable[K][TKey & keyof TTable[K]];
};

/** Reads and writes several properties, fields or variables in one call. */
export interface SyncProperties extends Listed {
  /** Reads all of them. */
  $get(): Column<this, 'get'>;
  /** Reads the named ones. */
  $get<TName extends keyof Column<this, 'get'>>(...names: TName[]): { [K in TName]: Column<this, 'get'>[K] };
  /** Writes the given ones, in order. */
  $set(values: Partial<Column<this, 'set'>>): void;
}

/** The handle of a .NET object. */
export interface SyncDotnetObject extends SyncHandle, SyncProperties {}
