import * as fs from 'node:fs';
import { Socket, type SocketConstructorOpts } from 'node:net';
import { join } from 'node:path';
import type { SharingPlace } from '../endpoint.js';
import { MEMORY_BYTES } from './layout.js';
import * as libc from './linux-calls.js';
import { type MakeRegion, partName, type Region } from './region.js';

const { O_NOFOLLOW, O_NONBLOCK, O_RDONLY, O_RDWR } = fs.constants;
const O_CLOEXEC = 0o2000000;
const MFD_CLOEXEC = 1;
const PROT_READ_WRITE = 3;
const MAP_SHARED = 1;
const MADV_HUGEPAGE = 14;
const POLLIN = 1;
const HUGE_PAGE = 2 * 1024 * 1024;

/** What is written to a pipe, and where what is read from one goes. Its content means nothing. */
const rings = Buffer.alloc(256);

/**
 * The ways to make a region, best first. Memory with no name needs no room in any file system, but
 * the host can only reach it if it sees this process in `/proc`.
 */
export function regionMakers({ socket }: SharingPlace): MakeRegion[] {
  const inFile: MakeRegion = (name, place) => new LinuxRegion(name, place, 'file');
  const nameless: MakeRegion = (name, place) => new LinuxRegion(name, place, 'nameless');
  return socket ? [inFile] : [nameless, inFile];
}

/** A region that is a mapped file and two FIFOs. */
class LinuxRegion implements Region {
  readonly memory: ArrayBuffer;
  readonly windowsObjects = false;
  /** What undoes the parts that the host needs only to find the region, and what undoes the rest. */
  readonly #names: (() => unknown)[] = [];
  readonly #resources: (() => unknown)[] = [];
  readonly #toHost: number;
  readonly #toClient: number;
  /** Once it is set, it owns `#toClient`. */
  #listener?: Socket;

  constructor(name: string, place: SharingPlace, kind: 'file' | 'nameless') {
    const memoryPath = join(place.folder, partName(name, 'memory'));
    try {
      const file = kind === 'file' ? this.#createFile(memoryPath) : this.#createNameless(memoryPath, name);
      this.memory = this.#map(file);
      // This end also reads, so that it opens before the host's does, and a write never breaks the pipe.
      this.#toHost = this.#createFifo(join(place.folder, partName(name, 'to-host')), O_RDWR);
      this.#resources.push(() => libc.close(this.#toHost));
      this.#toClient = this.#createFifo(join(place.folder, partName(name, 'to-client')), O_RDONLY);
      this.#resources.push(() => this.#listener?.destroy() ?? libc.close(this.#toClient));
      if (place.socket) openToOwnerOf(place.socket, [file, this.#toHost, this.#toClient]);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  removeNames(): void {
    for (const undo of this.#names.splice(0)) undo();
  }

  listen(onRing: () => void): boolean {
    const options = {
      fd: this.#toClient,
      readable: true,
      writable: false,
      onread: { buffer: rings, callback: onRing },
    };
    this.#listener = new Socket(options as SocketConstructorOpts).on('error', () => {}).unref();
    this.#listener.resume();
    return true;
  }

  ringHost(): void {
    try {
      fs.writeSync(this.#toHost, rings, 0, 1);
    } catch {
      // The pipe is full, so the host has been rung already.
    }
  }

  awaitRing(milliseconds: number): boolean {
    if (this.#listener?.destroyed) return false;
    const isReady = libc.poll(Int32Array.of(this.#toClient, POLLIN), 1, Math.ceil(milliseconds)) > 0;
    return !isReady || libc.read(this.#toClient, rings, rings.length) !== 0;
  }

  /** With small pages, the page faults would cost several times as much as the copy. */
  allocate(size: number): Uint8Array {
    const bytes = new Uint8Array(size);
    if (size < 2 * HUGE_PAGE) return bytes;
    const start = libc.addressOf(bytes);
    const skipped = Number(-start & BigInt(HUGE_PAGE - 1));
    libc.madvise(start + BigInt(skipped), Math.floor((size - skipped) / HUGE_PAGE) * HUGE_PAGE, MADV_HUGEPAGE);
    return bytes;
  }

  close(): void {
    this.removeNames();
    for (const undo of this.#resources.splice(0)) undo();
  }

  #createFile(path: string): number {
    const file = fs.openSync(path, 'wx+', 0o600);
    this.#names.push(() => fs.closeSync(file));
    this.#removeLater(path);
    // Writing takes the space now. If that were left to the first touch, a full disk would be a fault.
    fs.writeFileSync(file, new Uint8Array(MEMORY_BYTES));
    return file;
  }

  #createNameless(path: string, name: string): number {
    const file = libc.memfdCreate(partName(name, 'memory'), MFD_CLOEXEC);
    if (file < 0) throw libc.lastError('memfd_create');
    this.#names.push(() => libc.close(file));
    fs.ftruncateSync(file, MEMORY_BYTES);
    fs.symlinkSync(`/proc/${process.pid}/fd/${file}`, path);
    this.#removeLater(path);
    return file;
  }

  #map(file: number): ArrayBuffer {
    const address = libc.mmap(null, MEMORY_BYTES, PROT_READ_WRITE, MAP_SHARED, file, 0);
    if (BigInt.asIntN(64, address) === -1n) throw libc.lastError('mmap');
    this.#resources.push(() => libc.munmap(address, MEMORY_BYTES));
    return libc.view(address, MEMORY_BYTES);
  }

  #createFifo(path: string, access: number): number {
    if (libc.mkfifo(path, 0o600) !== 0) throw libc.lastError(`mkfifo of ${path}`);
    this.#removeLater(path);
    // A worker thread closes what `fs` opened when it ends, and the listener would close it again.
    const file = libc.open(path, access | O_NONBLOCK | O_NOFOLLOW | O_CLOEXEC);
    if (file < 0) throw libc.lastError(`Opening ${path}`);
    return file;
  }

  #removeLater(path: string): void {
    this.#names.push(() => {
      try {
        fs.unlinkSync(path);
      } catch {
        // The host has removed it.
      }
    });
  }
}

/** Lets a host that runs as another user open the files: as their owner if possible, or else by group. */
function openToOwnerOf(socket: string, files: readonly number[]): void {
  const { uid, gid } = fs.statSync(socket);
  const ownUid = process.geteuid?.();
  if (uid === ownUid || uid === 0) return;
  for (const file of files) {
    fs.fchownSync(file, ownUid === 0 ? uid : -1, gid);
    if (ownUid !== 0) fs.fchmodSync(file, 0o660);
  }
}
