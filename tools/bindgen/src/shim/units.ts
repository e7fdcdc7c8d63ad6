import { writeFile } from 'node:fs/promises';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { BindError } from '../errors/bind-error.js';
import { blameErrors, firstError, unitSource } from './diagnostics.js';
import type { Piece } from './piece.js';
import type { Toolchain } from './toolchain.js';

/** What compiles a unit, for whichever system. */
type Compiler = Pick<Toolchain, 'name' | 'compile'>;

/** Pieces that were compiled together, and the path of their object file. */
export interface Unit {
  readonly pieces: readonly Piece[];
  readonly object: string;
}

// Units compile in parallel, but each one parses the headers again, so there are few. The split
// ignores the number of cores, or the shim would differ between machines.
const PIECES_PER_UNIT = 300;
const MAX_UNITS = 4;

/** Divides pieces into groups of about equal size. Those that share state all go in the first. */
export function splitIntoUnits(pieces: readonly Piece[]): Piece[][] {
  const size = Math.ceil(pieces.length / Math.min(MAX_UNITS, Math.ceil(pieces.length / PIECES_PER_UNIT)));
  const first = pieces.filter((piece) => piece.sharesState);
  const others = pieces.filter((piece) => !piece.sharesState);
  const units = [[...first, ...others.splice(0, Math.max(0, size - first.length))]];
  while (others.length > 0) units.push(others.splice(0, size));
  return units.filter((unit) => unit.length > 0);
}

/** Compiles units, and finds the pieces that are to blame when one fails. */
export class UnitCompiler {
  readonly #toolchain: Compiler;
  readonly #scratch: string;
  readonly #extension: string;
  #count = 0;

  constructor(toolchain: Compiler, scratch: string, extension: string) {
    this.#toolchain = toolchain;
    this.#scratch = scratch;
    this.#extension = extension;
  }

  /**
   * Compiles each group, and returns the units that succeeded, in order. For a group that fails,
   * the pieces at fault are added to `rejected`.
   */
  async compile(groups: readonly Piece[][], rejected: Map<string, string>, done: () => void): Promise<Unit[]> {
    const jobs = groups.map((pieces) => ({ pieces, stem: join(this.#scratch, `unit-${this.#count++}`), ok: false }));
    const waiting = jobs.values();
    const work = async () => {
      for (const job of waiting) {
        const errors = await this.#errorsOf(job.pieces, job.stem);
        job.ok = errors === undefined;
        if (errors !== undefined) await this.#blame(job.pieces, job.stem, errors, rejected);
        done();
      }
    };
    await Promise.all(Array.from({ length: availableParallelism() }, work));
    return jobs.filter(({ ok }) => ok).map(({ pieces, stem }) => ({ pieces, object: `${stem}.o` }));
  }

  /** Compiles pieces as one unit. Returns the compiler's errors, or undefined on success. */
  async #errorsOf(pieces: readonly Piece[], stem: string): Promise<string | undefined> {
    await writeFile(stem + this.#extension, unitSource(pieces));
    const outcome = await this.#toolchain.compile(stem + this.#extension, `${stem}.o`);
    return outcome.ok ? undefined : outcome.stderr;
  }

  /** Finds the pieces that made a unit fail. Throws if the headers alone do not compile. */
  async #blame(pieces: readonly Piece[], stem: string, errors: string, rejected: Map<string, string>): Promise<void> {
    const blamed = blameErrors(errors);
    const culprits = pieces.filter(({ symbol }) => blamed.has(symbol));
    for (const { symbol } of culprits) {
      rejected.set(symbol, `its shim does not compile: ${blamed.get(symbol)}`);
    }
    if (culprits.length > 0 && culprits.length < pieces.length) return;

    const ofHeaders = await this.#errorsOf([], stem);
    if (ofHeaders !== undefined) throw headersDoNotCompile(this.#toolchain, ofHeaders);
    if (culprits.length > 0) return;

    // The compiler named no piece, so search for the shortest run of pieces that fails.
    let good = 0;
    let bad = pieces.length;
    let reason = errors;
    while (bad - good > 1) {
      const middle = (good + bad) >> 1;
      const found = await this.#errorsOf(pieces.slice(0, middle), stem);
      if (found === undefined) {
        good = middle;
      } else {
        bad = middle;
        reason = found;
      }
    }
    for (const { symbol } of pieces.slice(good, bad)) {
      rejected.set(symbol, `its shim does not compile: ${firstError(reason)}`);
    }
  }
}

/** Makes the error for headers that libclang accepts and the user's compiler does not. */
export function headersDoNotCompile(toolchain: Compiler, errors: string): BindError {
  const excerpt = errors.trimEnd().split('\n').slice(0, 20).join('\n');
  const remedy = 'Check the "compiler", "standard", "flags", "defines" and "includeDirs" options.';
  return new BindError(`The headers do not compile with ${toolchain.name}:\n${excerpt}\n${remedy}`);
}
