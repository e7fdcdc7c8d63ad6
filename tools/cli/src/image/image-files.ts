import { mkdirSync, readdirSync, readFileSync, realpathSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join, posix } from 'node:path';
import { OutriggerError } from '#client';

/** An image's files, gathered in full before anything is written. */
export class ImageFiles {
  /** By path in the image: the real path of the file to copy, or the content. */
  readonly #files = new Map<string, string | Uint8Array>();

  write(path: string, content: string | Uint8Array): void {
    this.#files.set(path, Buffer.from(content));
  }

  /** Copies a file, or a folder and all in it. Links are followed, since what they point to would be left behind. */
  copy(source: string, path: string, omit: (name: string) => boolean = () => false): void {
    const found = statSync(source, { throwIfNoEntry: false });
    if (!found) throw new OutriggerError('unavailable', `The image needs ${source}, which does not exist.`);
    if (found.isDirectory()) {
      for (const name of readdirSync(source).sort()) {
        if (!omit(name)) this.copy(join(source, name), posix.join(path, name), omit);
      }
      return;
    }
    const [real, other] = [realpathSync(source), this.#files.get(path)];
    if (typeof other === 'string' && other !== real && !readFileSync(other).equals(readFileSync(real))) {
      throw new OutriggerError('invalid_argument', `Both ${other} and ${real} would be ${path}. Rename one of them.`);
    }
    this.#files.set(path, real);
  }

  /** The files that are to be copied. */
  sources(): string[] {
    return [...new Set(this.#files.values())].filter((source) => typeof source === 'string');
  }

  /** Every file gets one of two modes, so that the image's user can read it whatever its mode is here. */
  saveTo(root: string): { files: number; bytes: number } {
    let bytes = 0;
    const umask = process.umask(0o022);
    try {
      for (const [path, source] of this.#files) {
        const content = typeof source === 'string' ? readFileSync(source) : source;
        const isProgram = typeof source === 'string' && (statSync(source).mode & 0o100) !== 0;
        mkdirSync(dirname(join(root, path)), { recursive: true });
        writeFileSync(join(root, path), content, { mode: isProgram ? 0o755 : 0o644 });
        bytes += content.length;
      }
    } finally {
      process.umask(umask);
    }
    return { files: this.#files.size, bytes };
  }
}
