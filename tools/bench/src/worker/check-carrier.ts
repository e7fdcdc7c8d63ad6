import { readFileSync } from 'node:fs';
import type { Contender } from '../definitions/contenders.js';

const sharesMemory: Partial<Record<Contender, boolean>> = {
  outrigger: true,
  'outrigger-sync': true,
  'outrigger-grpc': false,
};

/** A client falls back to gRPC without a word, and its figures would then be put under the wrong name. */
export function checkCarrier(contender: Contender, hostPid: number | undefined): void {
  if (contender in sharesMemory) checkMappings(contender, readFileSync(`/proc/${hostPid}/maps`, 'utf8'));
}

/** `maps` is the text of the host's /proc/PID/maps. */
export function checkMappings(contender: Contender, maps: string): void {
  const isMapped = /^\S+ rw-s .*outrigger[^/\n]*memory[^/\n]*$/m.test(maps);
  if (isMapped === sharesMemory[contender]) return;
  if (isMapped) throw new Error(`${contender} should use gRPC alone, but its host has mapped shared memory.`);
  throw new Error(
    `${contender} fell back to gRPC: its host has mapped no shared memory. ` +
      'See that /dev/shm has room, and that OUTRIGGER_SHARED_MEMORY is not set.',
  );
}
