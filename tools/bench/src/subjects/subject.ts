export type Answer<TValue> = TValue | Promise<TValue>;

/** The benchmark's library, as one contender reaches it. A contender leaves out what it cannot do. */
export interface Subject {
  /** The process that the library runs in, unless that is this one. */
  readonly pid?: number;
  add(a: number, b: number): Answer<number>;
  /** Has the library raise `count` events, and hands each to `onEvent` from a `for await` loop. */
  readEvents?(count: number, onEvent: (number: number) => void): Promise<void>;
  sumAnswers?(count: number, ask: (number: number) => number): Answer<number>;
  checksum?(data: Buffer): Answer<number>;
  pattern?(length: number): Answer<Uint8Array>;
  /** Makes an object in the library. */
  newBox?(value: number): Promise<object>;
  /** Reads the value back from an object, or from the pending result of `newBox`. */
  boxValue?(box: object | undefined): Promise<number>;
  close?(): Promise<void>;
}
