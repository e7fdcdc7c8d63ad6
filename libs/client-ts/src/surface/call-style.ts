/**
 * Whether a binding's calls give promises or values. Methods such as `$get` are written once, with
 * these two steps in place of `await`.
 */
export interface CallStyle {
  readonly isSync: boolean;
  /** Runs `start`, and passes its result to `finish` when it is there. */
  run<TResult>(start: () => unknown, finish?: (result: TResult) => unknown): unknown;
  /** The results of several calls, as one. */
  all(results: unknown[]): unknown;
}

const unchanged = (result: unknown): unknown => result;

/** Whatever fails, the promise is rejected. Nothing is thrown. */
export const asyncStyle: CallStyle = {
  isSync: false,
  run: async (start, finish = unchanged) => finish((await start()) as never),
  all: (results) => Promise.all(results),
};

export const syncStyle: CallStyle = {
  isSync: true,
  run: (start, finish = unchanged) => finish(start() as never),
  all: (results) => results,
};

/** A `finish` for a method that gives nothing. */
export function nothing(): undefined {}
