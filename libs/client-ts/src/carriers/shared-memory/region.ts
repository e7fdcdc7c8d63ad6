import type { SharingPlace } from '../endpoint.js';

/**
 * The memory that a client shares with one host, and the two pipes by which they wake each other.
 * Each system has its own way to make them.
 */
export interface Region {
  /** It must not be touched after `close`, since it is then no longer mapped. */
  readonly memory: ArrayBuffer;
  /** As `Share.windows_objects`. */
  readonly windowsObjects: boolean;
  /** Removes the names by which the host finds it. Call it once the host has answered. */
  removeNames(): void;
  /** Calls `onRing` from the event loop when the host rings. Returns false if this system cannot. */
  listen(onRing: () => void): boolean;
  ringHost(): void;
  /**
   * Blocks the thread until the host rings, for this long at most. Returns false if the host has
   * closed its pipe.
   */
  awaitRing(milliseconds: number): boolean;
  /** Gives the memory for a large value that is about to be filled. */
  allocate(size: number): Uint8Array;
  close(): void;
}

/** Makes a region, or throws an error that says why it cannot. */
export type MakeRegion = (name: string, place: SharingPlace) => Region;

/** The name of one of a region's three parts. */
export function partName(name: string, part: 'memory' | 'to-host' | 'to-client'): string {
  return `outrigger-${name}.${part}`;
}
