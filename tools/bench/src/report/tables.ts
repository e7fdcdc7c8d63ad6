import { type Contender, contenders, isSidecar, sidecars } from '../definitions/contenders.js';
import type { Growth } from '../measure/growth.js';
import type { Samples } from '../measure/samples.js';
import type { Cost, SteadyResult } from '../measure/steady.js';
import { median } from '../statistics/median.js';
import { figure, table } from './markdown.js';
import { type Verdict, verdictOf } from './verdict.js';

export function judge(samples: Samples): Verdict | undefined {
  const [ours, theirs] = [samples.of('outrigger'), samples.of('service')];
  return ours.length > 0 && theirs.length > 0 ? verdictOf(samples.row, median(ours), median(theirs)) : undefined;
}

/** Outrigger against the hand-written service: medians, each with the range of its rounds. */
export function targetsTable(results: readonly Samples[]): string {
  const rows = results.map((samples) => {
    const { ratio = '', target = '', met } = judge(samples) ?? {};
    const outcome = met === undefined ? '' : met ? 'met' : '**missed**';
    return [labelOf(samples), ...sidecars.map((name) => withRange(samples.of(name))), ratio, target, outcome];
  });
  return table(['', ...sidecars.map(titleOf), 'Ratio', 'Target', ''], rows);
}

/** The other ways to call the library, with the best of each row in bold. Empty if none of them ran. */
export function peersTable(results: readonly Samples[]): string {
  const peers = (Object.keys(contenders) as Contender[]).filter(
    (name) => !isSidecar(name) && results.some((samples) => samples.of(name).length > 0),
  );
  const names = ['outrigger', ...peers] as const;
  const rows = results
    .filter((samples) => peers.some((name) => samples.of(name).length > 0))
    .map((samples) => {
      const medians = names.map((name) => median(samples.of(name)));
      const best = (samples.row.unit.endsWith('/s') ? Math.max : Math.min)(...medians.filter(Number.isFinite));
      const cell = (value: number): string => (value === best ? `**${figure(value)}**` : figure(value));
      return [labelOf(samples), ...medians.map((value) => (Number.isNaN(value) ? '' : cell(value)))];
    });
  return rows.length > 0 ? table(['', ...names.map(titleOf)], rows) : '';
}

/** Where the time goes. It counts all threads, and the checking of answers. */
export function costsTable(results: readonly SteadyResult[]): string {
  const cells = (cost: Cost | undefined): string[] =>
    cost ? [cost.nodeCpuMs, cost.hostCpuMs].map((total) => figure((1000 * total) / cost.operations)) : ['', ''];
  return table(
    ['CPU µs for each call, event or MiB', ...sidecars.flatMap((name) => [`${titleOf(name)}: Node`, 'host'])],
    results.map(({ samples, costs }) => [samples.row.title, ...sidecars.flatMap((name) => cells(costs.get(name)))]),
  );
}

export function growthTable(results: readonly Growth[]): string {
  const rows = results.map(({ title, small, large }) => [
    title,
    ...(['size', 'time', 'node', 'host'] as const).map((key) => `${figure(small[key])} → ${figure(large[key])}`),
    `${figure(large.time / small.time)}×`,
  ]);
  return table(['At ten times the size', 'Size', 'ms', 'Node grows, MiB', 'Host grows, MiB', 'Time grows'], rows);
}

function labelOf({ row }: Samples): string {
  return `${row.title} (${row.unit})`;
}

function titleOf(name: Contender): string {
  return contenders[name].title;
}

function withRange(values: readonly number[]): string {
  if (values.length === 0) return '';
  return `${figure(median(values))} (${figure(Math.min(...values))}–${figure(Math.max(...values))})`;
}
