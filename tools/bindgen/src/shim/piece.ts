import { createHash } from 'node:crypto';

/** One exported function of a shim. It compiles with nothing but the headers, so it can be left out alone. */
export interface Piece {
  readonly symbol: string;
  readonly code: string;
  /** It may reach a header's `static` variables, of which each unit has its own copy. All such pieces share a unit. */
  readonly sharesState?: boolean;
}

/** Why the compiler or the linker refused a piece, by its symbol. */
export type Rejections = ReadonlyMap<string, string>;

/** Readable in a backtrace, and the same in every pass of a build. */
export function symbolFor(name: string, detail = ''): string {
  const hash = createHash('sha256').update(`${name}\n${detail}`).digest('hex').slice(0, 10);
  return ['outrigger', ...(name.match(/[A-Za-z0-9]+/g) ?? []).slice(-6), hash].join('_');
}
