import type { Readable } from 'node:stream';
import type { CallOptions } from '../api/options.js';

// These keys exist only in the types.
declare const kinds: unique symbol;
declare const enumeration: unique symbol;

/**
 * Marks the handles of one class, so that TypeScript tells classes apart by name and not by their
 * members. A derived class has its own mark and those of all its bases.
 */
export interface Is<TName extends string, TArguments = []> {
  readonly [kinds]: { readonly [K in TName]: Instantiation<TArguments> };
}

/** Carries the type arguments of a generic class in its mark. */
interface Instantiation<TArguments> {
  /**
   * A method is bivariant, so both covariant and contravariant interfaces of a library are
   * accepted.
   */
  compare(args: { [K in keyof TArguments]: MarksOf<TArguments[K]> }): void;
  /** Always fits, and is where a generic method's arguments are inferred from. */
  readonly infer: TArguments | object;
}

type MarksOf<T> = T extends Marked ? Like<T> : T;

/** Any handle. */
export interface Marked {
  readonly [kinds]: object;
}

/**
 * A handle, or a pending object, of this class or a derived one. Only the marks are compared, which
 * is quick.
 */
export interface Like<THandle extends Marked> {
  // `Required` keeps the compiler from taking the short cut of comparing the two `THandle`s in
  // full.
  readonly [kinds]: Required<THandle[typeof kinds]>;
}

/** An object of the caller's own, not a handle. */
export interface Plain {
  readonly [kinds]?: never;
}

/** An object or an address in the host. */
export interface Handle extends AsyncDisposable {
  /**
   * Runs the destructor, release function or `Dispose` once, if this client owns the object, and
   * ends the handle.
   */
  $dispose(): Promise<void>;
  /** A view of the same handle whose calls have this signal or deadline. */
  $with(options: CallOptions): this;
}

/**
 * A promise of a handle that already takes the handle's members, and can be passed in its place.
 * If it turns out to be null, what was chained on it rejects.
 */
export type Pending<THandle> = Promise<THandle> & NonNullable<THandle>;

/**
 * Any number may be a value of an enumeration, as flags are, but a member of another enumeration
 * may not.
 */
export type Enum<TName extends string, TNumber = number> = TNumber & { readonly [enumeration]?: TName };

/** What the handle of a .NET `Stream` adds. */
export interface StreamHandle {
  /** The rest of the stream, as a Node stream. */
  $stream(): Readable;
  /** Pipes the rest of the stream to a Node stream. */
  pipe<TDestination extends NodeJS.WritableStream>(
    destination: TDestination,
    options?: { end?: boolean },
  ): TDestination;
}

/** What may stand for a .NET `Stream`. */
export type ByteStream = NodeJS.ReadableStream | NodeJS.WritableStream | AsyncIterable<Uint8Array>;
