import { expect, test } from 'vitest';
import type { Contender, Host } from '../definitions/contenders.js';
import { contentions } from '../definitions/contention.js';
import { cellsRow, eventLoopRows, idleRows, launchRows, type Row, steadyRows } from '../definitions/rows.js';
import { contentionTargets, targetsOf } from '../definitions/targets.js';
import { Samples } from '../measure/samples.js';
import { judge } from './verdict.js';

type Figures = Partial<Record<Contender, number>>;

function samplesOf(row: Row, figures: Figures, samples = new Samples()): Samples {
  for (const [contender, value] of Object.entries(figures)) samples.add(row, contender as Contender, value);
  return samples;
}

function outcomes(host: Host, row: Row, figures: Figures): boolean[] {
  return judge(targetsOf(host), samplesOf(row, figures)).map(({ met }) => met);
}

test('a time is better when it is shorter', () => {
  const samples = samplesOf(steadyRows.call, { outrigger: 5, 'koffi-async': 20 });
  expect(judge(targetsOf('native'), samples)).toMatchObject([{ ratio: '4× as fast', goal: '≥ 3×', met: true }]);
});

test.each<[Host, Row, Contender, Figures, number, number]>([
  ['native', steadyRows.call, 'outrigger', { 'koffi-async': 30 }, 10, 10.1],
  ['dotnet', steadyRows.call, 'outrigger', { 'koffi-async': 30 }, 15, 15.1],
  ['native', steadyRows.call, 'outrigger-sync', { 'koffi-async': 30 }, 6, 6.1],
  ['native', steadyRows.callback, 'outrigger', { 'koffi-async': 30 }, 30, 30.1],
  ['native', steadyRows['in-flight'], 'outrigger', { service: 10 }, 800, 799],
  ['dotnet', steadyRows.events, 'outrigger', { service: 10 }, 150, 149],
  ['native', steadyRows.upload, 'outrigger', { copy: 1000, service: 1 }, 500, 499],
  ['dotnet', steadyRows.download, 'outrigger', { koffi: 1000, service: 1 }, 750, 749],
  ['dotnet', cellsRow, 'outrigger-sync', { csharp: 100 }, 300, 301],
  ['dotnet', launchRows.first, 'outrigger', { service: 100 }, 110, 111],
  ['native', idleRows.memory, 'outrigger', { service: 10 }, 15, 15.1],
  ['native', eventLoopRows.longest, 'outrigger', {}, 2, 2.1],
])('target %# may be reached and not passed', (host, row, contender, baseline, justMet, justMissed) => {
  expect(outcomes(host, row, { ...baseline, [contender]: justMet })).toEqual([true]);
  expect(outcomes(host, row, { ...baseline, [contender]: justMissed })).toEqual([false]);
});

test('chains are judged against inner awaits on the same carrier', () => {
  const samples = samplesOf(steadyRows.chains, { outrigger: 799, 'outrigger-grpc': 80 });
  samplesOf(steadyRows['inner-awaits'], { outrigger: 1000, 'outrigger-grpc': 100 }, samples);
  expect(judge(targetsOf('native'), samples)).toMatchObject([
    { target: { contender: 'outrigger' }, met: false },
    { target: { contender: 'outrigger-grpc' }, met: true },
  ]);
});

test('under contention, each row is judged against gRPC', () => {
  const contention = contentions['one-core'];
  const samples = new Samples();
  for (const row of contention.rows) {
    samplesOf(row, { outrigger: row.workload === 'events' ? 99 : 100, 'outrigger-grpc': 100 }, samples);
  }
  const missed = judge(contentionTargets(contention), samples).filter(({ met }) => !met);
  expect(missed.map(({ target }) => target.row.title)).toEqual(['Events']);
});

test('a target whose baseline did not run is neither met nor missed', () => {
  expect(outcomes('native', steadyRows.call, { outrigger: 1, service: 100 })).toEqual([]);
});
