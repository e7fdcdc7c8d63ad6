import { expect, test } from 'vitest';
import { contenderNames } from '../definitions/contenders.js';
import { steadyRows } from '../definitions/rows.js';
import { baselineOf, targetsOf } from '../definitions/targets.js';
import { entrants } from './plan.js';

test.each(['native', 'dotnet'] as const)('a full run for %s measures both sides of every target', (host) => {
  const plan = { host, contenders: contenderNames, rounds: 1 };
  for (const target of targetsOf(host)) {
    for (const { row, contender } of [target, baselineOf(target) ?? target]) {
      expect(entrants(plan, row), row.title).toContain(contender);
    }
  }
});

test('koffi joins the rounds of the .NET library only as a baseline', () => {
  const plan = { host: 'dotnet', contenders: ['koffi', 'koffi-async'], rounds: 1 } as const;
  expect(entrants(plan, steadyRows.call)).toEqual(['koffi-async']);
  expect(entrants(plan, steadyRows.download)).toEqual(['koffi']);
  expect(entrants(plan, steadyRows.callback)).toEqual([]);
});
