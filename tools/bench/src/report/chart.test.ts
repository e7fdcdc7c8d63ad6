import { expect, test } from 'vitest';
import { steadyRows } from '../definitions/rows.js';
import { Samples } from '../measure/samples.js';
import { drawChart } from './chart.js';
import { logScale } from './log-scale.js';

test('each power of ten takes the same room', () => {
  const scale = logScale([2, 700], 100, 400);
  expect(scale.ticks).toEqual([1, 10, 100, 1000]);
  expect(scale.ticks.map(scale.position)).toEqual([100, 200, 300, 400]);
});

test('the chart shows the medians that were measured, and nothing else', () => {
  const samples = new Samples();
  for (const value of [3, 4.5, 90]) samples.add(steadyRows.call, 'outrigger', value);
  const chart = drawChart(new Map([['native', samples]]));
  expect(chart).toContain('>4.5</text>');
  expect(chart).not.toMatch(/NaN|koffi|64 MiB|\.NET/);
});
