/** A place that the library reads and writes: a `T*`, a `T**`, a C++ `T&` or a .NET `ref`. */
export interface Ref<T> {
  value: T;
  /** Tells a `ref` from a struct that has a field called `value`. */
  readonly [Symbol.toStringTag]: 'Ref';
}

/** What `ref()` returns. The encoders recognize a `ref` by this class. */
export class Cell<T> implements Ref<T> {
  constructor(public value: T) {}

  get [Symbol.toStringTag](): 'Ref' {
    return 'Ref';
  }
}

/**
 * Makes a place for the library to write to. Read it afterwards as `.value`.
 * With no first value, the library sees zero.
 */
// biome-ignore lint/suspicious/noExplicitAny: `const db = ref()` has nothing to infer from, and must fit any parameter.
export function ref<T = any>(value?: T): Ref<T> {
  return new Cell(value as T);
}
