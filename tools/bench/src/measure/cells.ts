import { execFileSync } from 'node:child_process';
import { join } from 'node:path';
import { cellsRow } from '../definitions/rows.js';
import { built } from '../subjects/paths.js';
import { SHEET } from '../workloads/cells.js';
import { entrants, inTurn, type Plan, startWorker } from './plan.js';
import type { Samples } from './samples.js';

/** Each round has new processes, so every figure is of the loop's first run. */
export async function measureCells(plan: Plan, samples: Samples): Promise<void> {
  if (plan.host !== 'dotnet') return;
  for (let round = 0; round < plan.rounds; round++) {
    for (const contender of inTurn(entrants(plan, cellsRow), round)) {
      samples.add(cellsRow, contender, contender === 'csharp' ? fillInCsharp() : await fillThroughBinding(plan));
    }
  }
}

function fillInCsharp(): number {
  const args = [join(built.cells, 'cells.dll'), String(SHEET.rows), String(SHEET.columns)];
  return Number(execFileSync('dotnet', args, { encoding: 'utf8' }));
}

async function fillThroughBinding(plan: Plan): Promise<number> {
  await using worker = startWorker(plan, 'outrigger-sync', 'cells');
  return await worker.run('fillCells');
}
