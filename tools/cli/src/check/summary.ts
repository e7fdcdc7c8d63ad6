import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Finding, formatFinding, isRunningOnLinux, readReport } from '#client';

/** A host whose client has gone ends by itself within about ten seconds. */
const LONGEST_WAIT_MS = 15_000;

/** What one run found. `--json` prints this. */
export interface Summary {
  readonly findings: readonly Finding[];
  /** The bindings whose hosts were checked, and those whose hosts cannot be: for .NET or for Windows. */
  readonly checked: readonly string[];
  readonly unchecked: readonly string[];
}

/** Waits for the hosts that outlive their program, since a host looks for leaks as it ends. */
export async function waitForHosts(folder: string): Promise<void> {
  const pids = filesIn(folder, '.pid').map((name) => Number.parseInt(name, 10));
  const deadline = performance.now() + LONGEST_WAIT_MS;
  while (pids.some(isRunningOnLinux) && performance.now() < deadline) await sleep(20);
}

/** Reads every host's report. A mistake that several hosts found is listed once. */
export function summarize(folder: string): Summary {
  const reports = filesIn(folder, '.jsonl').map((name) => readReport(join(folder, name)));
  const keyOf = ({ binding, kind, member, parameter }: Finding) => [binding, member, parameter, kind].join(' ');
  const byKey = new Map(reports.flatMap(({ findings }) => findings).map((finding) => [keyOf(finding), finding]));
  const bindings = (isChecked: boolean) =>
    [...new Set(reports.flatMap((report) => (report.isChecked === isChecked ? report.binding : [])))].sort();
  const findings = [...byKey.values()].sort((a, b) => keyOf(a).localeCompare(keyOf(b)));
  return { findings, checked: bindings(true), unchecked: bindings(false) };
}

export function formatSummary({ findings, checked, unchecked }: Summary): string {
  const count = findings.length === 1 ? '1 finding' : `${findings.length || 'no'} findings`;
  const verdict =
    checked.length > 0
      ? `${count} in ${checked.join(', ')}.`
      : 'nothing was checked, since the program launched no C or C++ library for Linux.';
  const rest = unchecked.length > 0 ? ` Not checked, being for .NET or Windows: ${unchecked.join(', ')}.` : '';
  return [...findings.map(formatFinding), `outrigger check: ${verdict}${rest}`].join('\n\n');
}

function filesIn(folder: string, ending: string): string[] {
  return readdirSync(folder).filter((name) => name.endsWith(ending));
}
