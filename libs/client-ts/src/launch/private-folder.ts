import { mkdtempSync, readFileSync, rmSync, truncateSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const JOURNAL_ENTRIES = 16384;

/** A socket's path must fit in about 104 bytes. */
const LONGEST_PARENT = 70;

export type Progress = 'waiting' | 'running' | 'finished' | 'unknown';

/** Folders that exist now. Their hosts remove them too, but only a moment after this process has gone. */
const open = new Set<PrivateFolder>();

function removeAll(): void {
  for (const folder of open) folder.remove();
}

/** The folder that only this user can enter, with a launched host's socket and journal. */
export class PrivateFolder {
  readonly path: string;

  constructor() {
    const fits = process.platform === 'win32' || Buffer.byteLength(tmpdir()) <= LONGEST_PARENT;
    this.path = mkdtempSync(join(fits ? tmpdir() : '/tmp', 'outrigger-'));
    if (open.size === 0) process.on('exit', removeAll);
    open.add(this);
    writeFileSync(this.#journal, '');
    truncateSync(this.#journal, JOURNAL_ENTRIES * 8);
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
      const offset = (call % JOURNAL_ENTRIES) * 8;
      const [id, state] = [journal.readUInt32LE(offset), journal.readUInt32LE(offset + 4)];
      if (id === call) return state === 2 ? 'finished' : 'running';
      // Ids wrap round, so it is their distance that says which is the later.
      return id === 0 || ((call - id) | 0) > 0 ? 'waiting' : 'unknown';
    };
  }

  remove(): void {
    open.delete(this);
    if (open.size === 0) process.off('exit', removeAll);
    try {
      rmSync(this.path, { recursive: true, force: true });
    } catch {
      // Windows refuses while the host has the journal mapped. The host then removes the folder itself.
    }
  }
}
