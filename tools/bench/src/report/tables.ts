import { contenderNames, sidecars } from '../definitions/contenders.js';
import { contentions } from '../definitions/contention.js';
import { steadyRows } from '../definitions/rows.js';
import { baselineOf, contentionTargets, type Target } from '../definitions/targets.js';
import type { Growth } from '../measure/growth.js';
import type { Samples } from '../measure/samples.js';
import type { Cost } from '../measure/steady.js';
import { median } from '../statistics/median.js';
import { entryLabel, rowLabel, titleOf } from './labels.js';
import { figure, table } from './markdown.js';
import { judge, type Verdict } from './verdict.js';

/** Each target beside its own baseline: medians, each with the range of its rounds. */
export function targetsTable(verdicts: readonly Verdict[], samples: Samples): string {
  const rows = verdicts.map(({ target, ratio, goal, met }) => [
    entryLabel(target),
    withRange(samples.of(target.row, target.contender)),
    baselineCell(target, samples),
    ratio,
    goal,
    met ? 'met' : '**missed**',
  ]);
  return table(['', 'Outrigger', 'Baseline', 'Ratio', 'Target', ''], rows);
}

/** The median of every contender in every row. */
export function figuresTable(samples: Samples): string {
  const names = contenderNames.filter((name) => samples.rows.some((row) => samples.of(row, name).length > 0));
  const rows = samples.rows.map((row) => [rowLabel(row), ...names.map((name) => medianCell(samples.of(row, name)))]);
  return table(['', ...names.map(titleOf)], rows);
}

/** Where the time goes. It counts all threads, and the checking of answers. */
export function costsTable(costs: readonly Cost[]): string {
  const names = sidecars.filter((name) => costs.some(({ contender }) => contender === name));
  const ids = names.length > 0 ? new Set(costs.map(({ id }) => id)) : [];
  const rows = [...ids].map((id) => [
    steadyRows[id].title,
    ...names.map((name) => costCell(costs.find((cost) => cost.id === id && cost.contender === name))),
  ]);
  return table(['CPU µs for each call, event or MiB: Node + host', ...names.map(titleOf)], rows);
}

/** Shared memory against gRPC, with a column for each kind of contention. */
export function contentionTable(samples: Samples): string {
  const columns = Object.values(contentions)
    .map((contention) => ({ title: contention.title, cells: contentionCells(contentionTargets(contention), samples) }))
    .filter(({ cells }) => cells.size > 0);
  const labels = new Set(columns.flatMap(({ cells }) => [...cells.keys()]));
  const rows = [...labels].map((label) => [label, ...columns.map(({ cells }) => cells.get(label) ?? '')]);
  return table(['Shared memory against gRPC; target ≥ 1×', ...columns.map(({ title }) => title)], rows);
}

export function growthTable(results: readonly Growth[]): string {
  const rows = results.map(({ title, small, large }) => [
    title,
    ...(['size', 'time', 'node', 'host'] as const).map((key) => `${figure(small[key])} → ${figure(large[key])}`),
    `${figure(large.time / small.time)}×`,
  ]);
  return table(['At ten times the size', 'Size', 'ms', 'Node grows, MiB', 'Host grows, MiB', 'Time grows'], rows);
}

/** The cells of one column, by the labels of their rows. */
function contentionCells(targets: readonly Target[], samples: Samples): Map<string, string> {
  const cells = new Map<string, string>();
  for (const target of targets) {
    const ours = medianCell(samples.of(target.row, target.contender));
    const theirs = medianCell(samples.of(target.row, 'outrigger-grpc'));
    if (!ours && !theirs) continue;
    const [verdict] = judge([target], samples);
    let cell = `${ours || '–'} against ${theirs || '–'}`;
    if (verdict) cell += `: ${verdict.ratio}`;
    if (verdict?.met === false) cell += ', **missed**';
    cells.set(entryLabel(target), cell);
  }
  return cells;
}

function baselineCell(target: Target, samples: Samples): string {
  const baseline = baselineOf(target);
  if (!baseline) return '';
  const name = baseline.row === target.row ? titleOf(baseline.contender) : baseline.row.title;
  return `${name}: ${withRange(samples.of(baseline.row, baseline.contender))}`;
}

function costCell(cost: Cost | undefined): string {
  if (!cost) return '';
  return [cost.nodeCpuMs, cost.hostCpuMs].map((total) => figure((1000 * total) / cost.operations)).join(' + ');
}

function medianCell(values: readonly number[]): string {
  return values.length > 0 ? figure(median(values)) : '';
}

function withRange(values: readonly number[]): string {
  if (values.length < 2) return medianCell(values);
  return `${figure(median(values))} (${figure(Math.min(...values))}–${figure(Math.max(...values))})`;
}
