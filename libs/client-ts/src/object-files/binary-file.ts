import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { ObjectFileError } from './object-file.js';

/**
 * An open file that is read in parts, because a library may hold hundreds of megabytes of code
 * beside its few tables. Offsets and sizes come from the file itself, so each is checked first.
 */
export class BinaryFile {
  readonly #path: string;
  readonly #descriptor: number;
  /** The length of the file in bytes. */
  readonly size: number;

  /** Keeps the file open while `use` runs. If it cannot be opened, Node's own error is thrown. */
  static open<TResult>(path: string, use: (file: BinaryFile) => TResult): TResult {
    const descriptor = openSync(path, 'r');
    try {
      return use(new BinaryFile(path, descriptor));
    } finally {
      closeSync(descriptor);
    }
  }

  private constructor(path: string, descriptor: number) {
    this.#path = path;
    this.#descriptor = descriptor;
    this.size = fstatSync(descriptor).size;
  }

  /** Reads the first `size` bytes, or the whole file if it is shorter. */
  readStart(size: number): Buffer {
    return this.read(0, Math.min(size, this.size), 'its start');
  }

  /** Reads exactly `size` bytes. `what` names them in the error if the file is too short. */
  read(offset: number, size: number, what: string): Buffer {
    if (offset + size > this.size) throw this.error(`it ends before the end of ${what}`);
    const bytes = Buffer.alloc(size);
    const count = readSync(this.#descriptor, bytes, 0, size, offset);
    if (count < size) throw this.error(`it ends before the end of ${what}`);
    return bytes;
  }

  /** Reads `size` bytes as a table whose entries each take `entrySize` bytes. */
  readTable(offset: number, size: number, entrySize: number, what: string): Buffer[] {
    const bytes = this.read(offset, size, what);
    if (size % entrySize !== 0) throw this.error(`${what} ends in the middle of an entry`);
    return Array.from({ length: size / entrySize }, (_, index) =>
      bytes.subarray(index * entrySize, (index + 1) * entrySize),
    );
  }

  /** Makes the error for something that is wrong with this file. */
  error(reason: string): ObjectFileError {
    return new ObjectFileError(this.#path, reason);
  }
}
