import { cpSync, existsSync, mkdirSync, mkdtempSync, readdirSync, realpathSync, rmdirSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join } from 'node:path';
import { BindError } from '../errors/bind-error.js';
import { generatedEntries, requireReplaceable } from './binding-folder.js';
import { isInUse, moveFolder } from './move-folder.js';

/**
 * A temporary folder in which a binding is made. It replaces the previous binding only when it is
 * complete, so a failure never damages that one.
 */
export class StagingFolder {
  /** The new binding. The previous one waits beside it, under `previous`, during the swap. */
  readonly directory: string;
  readonly #root: string;
  /**
   * The outermost parent folder that had to be created for this one. `discard` removes it if it is
   * empty.
   */
  readonly #createdParent: string | undefined;

  private constructor(prefix: string, createdParent?: string) {
    this.#root = mkdtempSync(prefix);
    this.#createdParent = createdParent;
    this.directory = join(this.#root, 'next');
    mkdirSync(this.directory);
  }

  /** Makes a staging folder that will only be compared with a binding, as `--check` does. */
  static temporary(): StagingFolder {
    return new StagingFolder(join(tmpdir(), 'outrigger-check-'));
  }

  /** Makes a staging folder on the same file system as `out`, so that the swap is a rename. */
  static beside(out: string): StagingFolder {
    const target = realPathOf(out);
    const prefix = `.${basename(target)}.outrigger-`;
    try {
      const createdParent = mkdirSync(dirname(target), { recursive: true });
      recoverAbandoned(target, prefix);
      return new StagingFolder(join(dirname(target), `${prefix}${process.pid}-`), createdParent);
    } catch (cause) {
      throw cannotWrite(out, cause);
    }
  }

  entries(): string[] {
    return readdirSync(this.directory);
  }

  /** Puts the new binding at `out`. Files that the user added to the previous one are kept. */
  replace(out: string): void {
    const target = realPathOf(out);
    const previous = join(this.#root, 'previous');
    requireReplaceable(target);
    try {
      if (existsSync(target)) {
        const generated = new Set([...(generatedEntries(target) ?? []), ...this.entries()]);
        for (const entry of readdirSync(target).filter((name) => !generated.has(name))) {
          const options = { recursive: true, verbatimSymlinks: true, preserveTimestamps: true };
          cpSync(join(target, entry), join(this.directory, entry), options);
        }
        moveFolder(target, previous);
      }
      moveFolder(this.directory, target);
    } catch (cause) {
      restore(this.#root, target);
      throw cannotWrite(out, cause);
    }
  }

  /** Removes the staging folder, and the previous binding if `replace` moved it there. */
  discard(): void {
    rmSync(this.#root, { recursive: true, force: true });
    if (this.#createdParent === undefined) return;
    for (let parent = dirname(this.#root); parent.length >= this.#createdParent.length; parent = dirname(parent)) {
      if (readdirSync(parent).length > 0) return;
      rmdirSync(parent);
    }
  }
}

function realPathOf(path: string): string {
  return existsSync(path) ? realpathSync(path) : path;
}

/**
 * Cleans up after a bind that was killed. It leaves its staging folder behind. If it died between
 * the two renames, that folder holds the previous binding, which is put back.
 */
function recoverAbandoned(target: string, prefix: string): void {
  for (const entry of readdirSync(dirname(target))) {
    const pid = entry.startsWith(prefix) && /^(\d+)-\w{6}$/.exec(entry.slice(prefix.length))?.[1];
    if (!pid || isRunning(Number(pid))) continue;
    const root = join(dirname(target), entry);
    restore(root, target);
    rmSync(root, { recursive: true, force: true });
  }
}

/** Moves the previous binding back, if it was moved away and nothing has taken its place. */
function restore(root: string, target: string): void {
  const previous = join(root, 'previous');
  if (existsSync(previous) && !existsSync(target)) moveFolder(previous, target);
}

function isRunning(pid: number): boolean {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

function cannotWrite(out: string, cause: unknown): BindError {
  const reason = cause instanceof Error ? cause.message : String(cause);
  const remedy = isInUse(cause)
    ? 'Close the programs that use that folder, such as a running host, or choose another with --out.'
    : 'Choose another folder with --out.';
  return new BindError(`Cannot write ${out}: ${reason}. ${remedy}`, { cause });
}
