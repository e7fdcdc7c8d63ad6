// Each checking host has a file of JSON lines. The client writes the first, which says whose host
// it is, and the host adds its findings.
import { readFileSync, writeFileSync } from 'node:fs';
import { Catalog } from '../contract/catalog.js';
import { Contract } from '../generated/outrigger/v1/contract.js';
import { explainFinding, type Finding } from './explain-finding.js';
import type { HostFinding } from './host-finding.js';

/** The variable by which `outrigger check` has every launched host check. It names a folder for their files. */
export const CHECK_FOLDER_VARIABLE = 'OUTRIGGER_CHECK_FOLDER';

/** The first line. It holds the contract itself, since a test may have removed its binding by the end. */
interface Heading {
  readonly contract: string;
  /** False for a host that cannot check. */
  readonly isChecked: boolean;
}

/** What one host's file says. */
export interface HostReport {
  readonly binding: string;
  readonly isChecked: boolean;
  readonly findings: Finding[];
}

export function startReport(file: string, contract: Contract, isChecked: boolean): void {
  const stored = isChecked ? contract : Contract.fromPartial({ name: contract.name });
  const heading: Heading = { contract: Buffer.from(Contract.encode(stored).finish()).toString('base64'), isChecked };
  writeFileSync(file, `${JSON.stringify(heading)}\n`);
}

export function readReport(file: string): HostReport {
  // Whatever follows the last line feed was cut short by the host's death.
  const [first = '', ...lines] = readFileSync(file, 'utf8').split('\n').slice(0, -1);
  const { contract, isChecked } = JSON.parse(first) as Heading;
  const catalog = new Catalog(Contract.decode(Buffer.from(contract, 'base64')));
  const findings = lines.map((line) => explainFinding(catalog, JSON.parse(line) as HostFinding));
  return { binding: catalog.contract.name, isChecked, findings };
}
