import type { Check, Language } from './check.js';
import { dotnetChecks, nativeChecks } from './checks.js';
import { checksOnWindows, wineChecks } from './windows-checks.js';

export interface Finding {
  readonly name: string;
  readonly ok: boolean;
  /** What was found, or what is wrong. */
  readonly detail: string;
  readonly remedy?: string;
  /** Set if it is missing, but the languages that were asked about can do without it. */
  readonly optional?: boolean;
}

/**
 * Runs the checks that these languages need. With none named, those are the languages of this
 * system's own libraries. On Windows, a C DLL is then all that has to work.
 */
export async function examine(named: readonly Language[]): Promise<Finding[]> {
  const onWindows = process.platform === 'win32';
  const checks = onWindows ? [...checksOnWindows, ...dotnetChecks] : [...nativeChecks, ...dotnetChecks, ...wineChecks];
  const examined: readonly Language[] = named.length > 0 ? named : ['c', 'c++', 'dotnet'];
  const required: readonly Language[] = named.length === 0 && onWindows ? ['c'] : examined;
  const serves = ({ languages }: Check, wanted: readonly Language[]) => languages.some((one) => wanted.includes(one));

  const findings: Finding[] = [];
  for (const check of checks.filter((check) => serves(check, examined))) {
    const { name, remedy } = check;
    try {
      findings.push({ name, ok: true, detail: await check.run() });
    } catch (error) {
      const optional = serves(check, required) ? undefined : true;
      findings.push({ name, ok: false, detail: (error as Error).message, remedy, optional });
    }
  }
  return findings;
}

export function formatFinding({ name, ok, detail, remedy, optional }: Finding): string {
  const lack = optional ? 'optional' : 'missing';
  const heading = `${(ok ? 'ok' : lack).padEnd(9)}${name.padEnd(14)}`;
  const advice = optional ? `A C DLL does not need it. For a .NET library: ${remedy}` : `Remedy: ${remedy}`;
  const lines = (remedy ? `${detail}\n${advice}` : detail).split('\n');
  return heading + lines.join(`\n${' '.repeat(heading.length)}`);
}
