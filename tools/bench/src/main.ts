// Runs the benchmark. The report goes to standard output as Markdown, and progress to standard error.
import { Command, InvalidArgumentError, Option } from 'commander';
import { type Contender, contenders, type Host, hosts } from './definitions/contenders.js';
import { type SteadyRow, steadyRows } from './definitions/rows.js';
import { measureGrowth } from './measure/growth.js';
import { measureIdle } from './measure/idle.js';
import { measureLaunch } from './measure/launch.js';
import type { Plan } from './measure/plan.js';
import type { Samples } from './measure/samples.js';
import { measureSteady, type SteadyResult } from './measure/steady.js';
import { describeMachine } from './report/machine.js';
import { costsTable, growthTable, judge, peersTable, targetsTable } from './report/tables.js';

const steadyIds = Object.keys(steadyRows) as SteadyRow[];

const flags = new Command('bench')
  .addOption(subset('--host <names...>', 'the hosts to measure', Object.keys(hosts)))
  .addOption(subset('--row <names...>', 'the rows to measure', [...steadyIds, 'launch', 'idle', 'growth']))
  .addOption(subset('--contender <names...>', 'the ways to call the library', Object.keys(contenders)))
  .option('--rounds <count>', 'the rounds to take the median of', parseRounds, 7)
  .option('--profile <folder>', 'leave a CPU profile of each Node process there, which slows it')
  .parse()
  .opts<{ host: Host[]; row: string[]; contender: Contender[]; rounds: number; profile?: string }>();

const missed: string[] = [];
let targets = 0;
print(describeMachine(flags.host));
for (const host of flags.host) {
  const results = await runHost({
    host,
    contenders: flags.contender,
    rounds: flags.rounds,
    profileFolder: flags.profile,
  });
  for (const samples of results) {
    const met = judge(samples)?.met;
    if (met !== undefined) targets++;
    if (met === false) missed.push(`- Missed for the ${hosts[host]}: ${samples.row.title}`);
  }
}
if (targets > 0) print(`Targets met: ${targets - missed.length} of ${targets}.`);
print(missed.join('\n'));

/** Measures the chosen rows, prints their tables, and gives those that compare contenders. */
async function runHost(plan: Plan): Promise<Samples[]> {
  const chosen = (row: string): boolean => {
    if (flags.row.includes(row)) console.error(`Measuring ${row} for the ${hosts[plan.host]}`);
    return flags.row.includes(row);
  };
  const steady: SteadyResult[] = [];
  for (const id of steadyIds) if (chosen(id)) steady.push(await measureSteady(plan, id));
  const results = steady.map(({ samples }) => samples);
  if (chosen('launch')) results.push(...(await measureLaunch(plan)));
  if (chosen('idle')) results.push(...(await measureIdle(plan)));
  const growth = plan.contenders.includes('outrigger') && chosen('growth') ? await measureGrowth(plan) : [];

  print(`### ${hosts[plan.host]}`);
  if (results.length > 0) print(targetsTable(results));
  print(peersTable(results));
  if (steady.length > 0) print(costsTable(steady));
  if (growth.length > 0) print(growthTable(growth));
  return results;
}

function print(paragraph: string): void {
  if (paragraph) console.log(`${paragraph}\n`);
}

function subset(flag: string, description: string, names: string[]): Option {
  return new Option(flag, description).choices(names).default(names, 'all');
}

function parseRounds(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError('It must be a positive integer.');
  return Number(text);
}
