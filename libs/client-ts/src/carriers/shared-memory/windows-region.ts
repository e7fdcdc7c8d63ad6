import koffi = require('koffi');

import { MEMORY_BYTES } from './layout.js';
import { type MakeRegion, partName, type Region } from './region.js';

const kernel32 = koffi.load('kernel32.dll');

/** Handles and addresses are declared as integers, so that the invalid handle is plainly -1. */
const declare = (prototype: string) => kernel32.func(prototype.replace(' ', ' __stdcall '));
const createFileMapping = declare('intptr_t CreateFileMappingW(intptr_t, void *, uint, uint, uint, const char16_t *)');
const mapViewOfFile = declare('void* MapViewOfFile(intptr_t, uint, uint, uint, size_t)');
const unmapViewOfFile = declare('int UnmapViewOfFile(void *)');
const createNamedPipe = declare(
  'intptr_t CreateNamedPipeW(const char16_t *, uint, uint, uint, uint, uint, uint, void *)',
);
const createEvent = declare('intptr_t CreateEventW(void *, int, int, void *)');
const readFile = declare('int ReadFile(intptr_t, void *, uint, void *, void *)');
const writeFile = declare('int WriteFile(intptr_t, void *, uint, void *, void *)');
const waitForSingleObject = declare('uint WaitForSingleObject(intptr_t, uint)');
const getOverlappedResult = declare('int GetOverlappedResult(intptr_t, void *, void *, int)');
const cancelIo = declare('int CancelIo(intptr_t)');
const closeHandle = declare('int CloseHandle(intptr_t)');
const getLastError = declare('uint GetLastError()');

const INVALID_HANDLE = -1;
const PAGE_READWRITE = 4;
const FILE_MAP_WRITE = 2;
const PIPE_ACCESS_DUPLEX = 3;
const FILE_FLAG_FIRST_PIPE_INSTANCE = 0x0008_0000;
const FILE_FLAG_OVERLAPPED = 0x4000_0000;
const PIPE_REJECT_REMOTE_CLIENTS = 8;
const PIPE_BYTES = 4096;
const ERROR_IO_PENDING = 997;
const WAIT_OBJECT_0 = 0;

/** An `OVERLAPPED` is two pointers and two 32-bit offsets, and then its event. */
const EVENT_OFFSET = 2 * koffi.sizeof('void *') + 8;

export function regionMakers(): MakeRegion[] {
  return [(name) => new WindowsRegion(name)];
}

/** A region that is a named section and two named pipes. Windows removes those with their last handle. */
class WindowsRegion implements Region {
  readonly memory: ArrayBuffer;
  readonly windowsObjects = true;
  readonly #resources: (() => unknown)[] = [];
  readonly #toHost: number;
  readonly #toClient: number;
  readonly #event: number;
  // Windows writes to these while a read is under way, so they must stay where they are.
  readonly #overlapped = Buffer.allocUnsafeSlow(EVENT_OFFSET + 8).fill(0);
  readonly #rings = Buffer.allocUnsafeSlow(256);
  readonly #count = Buffer.allocUnsafeSlow(4);
  #isReading = false;

  constructor(name: string) {
    try {
      const sectionName = `Local\\${partName(name, 'memory')}`;
      const section = createFileMapping(INVALID_HANDLE, null, PAGE_READWRITE, 0, MEMORY_BYTES, sectionName);
      const address = mapViewOfFile(this.#own(section, 'CreateFileMapping'), FILE_MAP_WRITE, 0, 0, MEMORY_BYTES);
      if (!address) throw lastError('MapViewOfFile');
      this.#resources.push(() => unmapViewOfFile(address));
      this.memory = koffi.view(address, MEMORY_BYTES);
      this.#toHost = this.#createPipe(partName(name, 'to-host'), 0);
      this.#toClient = this.#createPipe(partName(name, 'to-client'), FILE_FLAG_OVERLAPPED);
      this.#event = this.#own(createEvent(null, 1, 0, null), 'CreateEvent');
      this.#overlapped.writeUInt32LE(this.#event, EVENT_OFFSET);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  removeNames(): void {}

  /** The event loop cannot watch a handle that it did not open. */
  listen(): boolean {
    return false;
  }

  ringHost(): void {
    writeFile(this.#toHost, this.#count, 1, this.#count, null);
  }

  /** A read that times out stays under way, and the next wait takes it up. */
  awaitRing(milliseconds: number): boolean {
    if (!this.#isReading) {
      if (readFile(this.#toClient, this.#rings, this.#rings.length, null, this.#overlapped)) return true;
      if (getLastError() !== ERROR_IO_PENDING) return false;
      this.#isReading = true;
    }
    if (waitForSingleObject(this.#event, Math.ceil(milliseconds)) !== WAIT_OBJECT_0) return true;
    this.#isReading = false;
    return getOverlappedResult(this.#toClient, this.#overlapped, this.#count, 0) !== 0;
  }

  allocate(size: number): Uint8Array {
    return new Uint8Array(size);
  }

  close(): void {
    if (this.#isReading) {
      cancelIo(this.#toClient);
      getOverlappedResult(this.#toClient, this.#overlapped, this.#count, 1);
      this.#isReading = false;
    }
    for (const undo of this.#resources.splice(0)) undo();
  }

  #createPipe(name: string, flags: number): number {
    const mode = PIPE_ACCESS_DUPLEX | FILE_FLAG_FIRST_PIPE_INSTANCE | flags;
    const path = `\\\\.\\pipe\\${name}`;
    const pipe = createNamedPipe(path, mode, PIPE_REJECT_REMOTE_CLIENTS, 1, PIPE_BYTES, PIPE_BYTES, 0, null);
    return this.#own(pipe, 'CreateNamedPipe');
  }

  /** Closes a handle with the region. Throws if `maker` gave none. */
  #own(handle: number, maker: string): number {
    if (handle === 0 || handle === INVALID_HANDLE) throw lastError(maker);
    this.#resources.push(() => closeHandle(handle));
    return handle;
  }
}

function lastError(what: string): Error {
  return new Error(`${what} failed with Windows error ${getLastError()}`);
}
