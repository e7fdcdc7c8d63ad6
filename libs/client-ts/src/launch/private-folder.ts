import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

/**
 * The journal is a file in which the host notes when each call starts and ends. An entry is two
 * 32-bit words: the call's id, and its state.
 */
const JOURNAL_ENTRIES = 16384;
const ENTRY_BYTES = 8;
const STATE_FINISHED = 2;

/**
 * The longest path of a temporary folder that can be used, since a socket's whole path must fit in
 * about 104 bytes.
 */
const LONGEST_PARENT = 70;

/** How far the host got with a call, as its journal tells. */
export type Progress = 'waiting' | 'running' | 'finished' | 'unknown';

/**
 * The folders that exist now, which are removed when this process exits. Their hosts would remove
 * them too, but only a moment later.
 */
const open = new Set<PrivateFolder>();

function removeAll(): void {
  for (const folder of open) folder.remove();
}

/**
 * A temporary folder that only this user can enter. It holds a launched host's socket and journal.
 */
export class PrivateFolder {
  readonly path: string;

  constructor() {
    const fits = process.platform === 'win32' || Buffer.byteLength(tmpdir()) <= LONGEST_PARENT;
    this.path = mkdtempSync(join(fits ? tmpdir() : '/tmp', 'outrigger-'));
    if (open.size === 0) process.on('exit', removeAll);
    open.add(this);
    writeFileSync(this.#journal, '');
    truncateSync(this.#journal, JOURNAL_ENTRIES * ENTRY_BYTES);
  }

  get socket(): string {
    return join(this.path, 'host.sock');
  }

  get #journal(): string {
    return join(this.path, 'journal');
  }

  /** How far the host got with each call, by the call's id. */
  readJournal(): (call: number) => Progress {
    let journal: Buffer;
    try {
      journal = readFileSync(this.#journal);
    } catch {
      return () => 'unknown';
    }
    return (call) => {
      const offset = (call % JOURNAL_ENTRIES) * ENTRY_BYTES;
      const id = journal.readUInt32LE(offset);
      const state = journal.readUInt32LE(offset + 4);
      if (id === call) return state === STATE_FINISHED ? 'finished' : 'running';
      // The entry is another call's. If that call is older, this one has not started. Ids wrap
      // round, so their signed distance says which is older.
      return id === 0 || ((call - id) | 0) > 0 ? 'waiting' : 'unknown';
    };
  }

  remove(): void {
    open.delete(this);
    if (open.size === 0) process.off('exit', removeAll);
    try {
      rmSync(this.path, { recursive: true, force: true });
    } catch {
      // Windows refuses while the host has the journal mapped. The host then removes the folder
      // itself.
    }
  }
}
