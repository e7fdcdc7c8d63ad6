import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { OutriggerError } from '../api/outrigger-error.js';
import { Contract } from '../generated/outrigger/v1/contract.js';

/**
 * The newest format. Versions 2 and 3 only added fields, so an older contract is read as it is. A
 * later format that changes a field's meaning must bring a migration into `loadContract`.
 */
export const FORMAT_VERSION = 3;

/** Reads the `contract.json` in a binding's folder. */
export function loadContract(directory: string): Contract {
  const file = join(directory, 'contract.json');
  let stored: { formatVersion?: unknown } | null;
  try {
    // An editor or a checkout on Windows may have added a byte-order mark.
    stored = JSON.parse(readFileSync(file, 'utf8').replace(/^\uFEFF/, ''));
    if ([1, 2, 3].includes(stored?.formatVersion as number)) return Contract.fromJSON(stored);
  } catch (cause) {
    const reason = cause instanceof Error ? cause.message : String(cause);
    throw new OutriggerError('unavailable', `Cannot read ${file}: ${reason}. Run \`outrigger bind\` again.`, { cause });
  }
  const version = stored?.formatVersion;
  throw new OutriggerError(
    'contract_mismatch',
    typeof version === 'number' && version > FORMAT_VERSION
      ? `${file} has format version ${version}, and this Outrigger reads up to ${FORMAT_VERSION}. Upgrade Outrigger.`
      : `${file} is not an Outrigger contract: it has no known format version. Run \`outrigger bind\` again.`,
  );
}
