import { checks, type Language } from './checks.js';

export interface Finding {
  readonly name: string;
  readonly ok: boolean;
  /** What was found, or what is wrong. */
  readonly detail: string;
  readonly remedy?: string;
}

/** Runs the checks that these languages need; with none named, all of them. */
export async function examine(languages: readonly Language[]): Promise<Finding[]> {
  const findings: Finding[] = [];
  for (const check of checks) {
    if (languages.length > 0 && !check.languages.some((language) => languages.includes(language))) continue;
    try {
      findings.push({ name: check.name, ok: true, detail: await check.run() });
    } catch (error) {
      findings.push({ name: check.name, ok: false, detail: (error as Error).message, remedy: check.remedy });
    }
  }
  return findings;
}

export function formatFinding({ name, ok, detail, remedy }: Finding): string {
  const heading = `${(ok ? 'ok' : 'missing').padEnd(9)}${name.padEnd(14)}`;
  const lines = [...detail.split('\n'), ...(remedy ? [`Remedy: ${remedy}`] : [])];
  return heading + lines.join(`\n${' '.repeat(heading.length)}`);
}
