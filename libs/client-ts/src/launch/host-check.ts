import { randomUUID } from 'node:crypto';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import { formatFinding } from '../checking/format-finding.js';
import { CHECK_FOLDER_VARIABLE, readReport, startReport } from '../checking/report-file.js';
import type { Contract } from '../generated/outrigger/v1/contract.js';
import type { HostCommand } from '../hosts/host-command.js';
import type { HostProcess } from './host-process.js';
import { stopBeforeExit } from './stop-before-exit.js';

/**
 * The file in which one launched host reports its findings. Under `outrigger check`, that command
 * reads it. Otherwise they are printed here, once the host has ended.
 */
export class HostCheck {
  readonly file: string;

  /** Returns undefined if the host is not to check. Throws if it was asked to, and cannot. */
  static for(command: HostCommand, contract: Contract, isAsked: boolean | undefined): HostCheck | undefined {
    const shared = process.env[CHECK_FOLDER_VARIABLE] || undefined;
    if (!shared && !isAsked) return undefined;
    const canCheck = contract.library?.$case === 'native' && !command.windows && process.platform === 'linux';
    if (canCheck) return new HostCheck(contract, shared ?? mkdtempSync(join(tmpdir(), 'outrigger-check-')), !shared);
    if (shared) {
      startReport(join(shared, `${randomUUID()}.jsonl`), contract, false);
      return undefined;
    }
    const message = 'launch: check is only for a C or C++ library for Linux. Leave it out.';
    throw new OutriggerError('invalid_argument', message, { member: 'launch', parameter: 'check' });
  }

  private constructor(
    contract: Contract,
    private readonly folder: string,
    private readonly prints: boolean,
  ) {
    this.file = join(folder, `${randomUUID()}.jsonl`);
    startReport(this.file, contract, true);
  }

  /** Follows the host to its end. Leaks are found last, so an exiting program waits for that. */
  watch(host: HostProcess, pid: number | undefined): void {
    // The command waits for a host whose client was killed.
    if (!this.prints && pid) writeFileSync(join(this.folder, `${pid}.pid`), '');
    stopBeforeExit(host, pid, () => this.prints && this.#print());
  }

  #print(): void {
    for (const finding of readReport(this.file).findings) {
      process.stderr.write(`outrigger check: ${formatFinding(finding)}\n`);
    }
    rmSync(this.folder, { recursive: true, force: true });
  }
}
