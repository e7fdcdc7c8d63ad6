import { createHash } from 'node:crypto';

/**
 * The source of one exported function of a shim. It needs nothing but the headers to compile, so a
 * piece that fails can be left out without affecting the others.
 */
export interface Piece {
  readonly symbol: string;
  readonly code: string;
  /**
   * It may use a header's `static` variables, of which each unit has its own copy. So all such
   * pieces are put in one unit.
   */
  readonly sharesState?: boolean;
}

/** Why the compiler or the linker refused a piece, by its symbol. */
export type Rejections = ReadonlyMap<string, string>;

/**
 * Makes a piece's symbol from a name and a hash. It is readable in a backtrace, and the same in
 * every pass of a build.
 */
export function symbolFor(name: string, detail = ''): string {
  const hash = createHash('sha256').update(`${name}\n${detail}`).digest('hex').slice(0, 10);
  return ['outrigger', ...(name.match(/[A-Za-z0-9]+/g) ?? []).slice(-6), hash].join('_');
}
