import { promisify } from 'node:util';
import koffi from 'koffi';
import { nativeLibrary } from './paths.js';
import type { Subject } from './subject.js';

// A call keeps its place in koffi's queue until its callback has returned, so 256 in flight need a few more.
koffi.config({ max_async_calls: 512, resident_async_pools: 32 });
koffi.proto('int32_t Ask(int32_t number)');

const library = koffi.load(nativeLibrary);
const add = library.func('int32_t add(int32_t a, int32_t b)');
const sumAnswers = library.func('int32_t sum_answers(int32_t count, Ask *ask)');
const checksum = library.func('uint32_t checksum(const uint8_t *data, size_t length)');
const pattern = library.func('const uint8_t *pattern(size_t length)');

/** The library in this process, on the event loop's own thread. */
export function openKoffi(): Subject {
  return {
    add,
    sumAnswers,
    checksum: (data) => checksum(data, data.length),
    // Copied, since the memory stays the library's.
    pattern: (length) => new Uint8Array(koffi.view(pattern(length), length)).slice(),
  };
}

/** The library in this process, on koffi's threads, which leaves the event loop free as a sidecar does. */
export function openKoffiAsync(): Subject {
  return {
    add: promisify<number, number, number>(add.async),
    sumAnswers: promisify<number, unknown, number>(sumAnswers.async),
  };
}
