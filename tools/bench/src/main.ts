// Runs the benchmark. The report goes to standard output as Markdown, and progress to standard error.
import { writeFileSync } from 'node:fs';
import { Command, InvalidArgumentError, Option } from 'commander';
import { type Contender, contenderNames, type Host, hosts } from './definitions/contenders.js';
import { contentions } from './definitions/contention.js';
import { contentionTargets, targetsOf } from './definitions/targets.js';
import { measureHost, type Results, stepNames } from './measure/measure-host.js';
import type { Samples } from './measure/samples.js';
import { drawChart } from './report/chart.js';
import { entryLabel } from './report/labels.js';
import { describeMachine } from './report/machine.js';
import { contentionTable, costsTable, figuresTable, growthTable, targetsTable } from './report/tables.js';
import { judge } from './report/verdict.js';

const flags = new Command('bench')
  .addOption(subset('--host <names...>', 'the hosts to measure', Object.keys(hosts)))
  .addOption(subset('--row <names...>', 'the rows to measure', stepNames))
  .addOption(subset('--contender <names...>', 'the ways to call the library', contenderNames))
  .option('--rounds <count>', 'the rounds to take the median of', parseRounds, 7)
  .option('--profile <folder>', 'leave a CPU profile of each Node process there, which slows it')
  .option('--chart <file>', 'draw the main rows there, as SVG')
  .parse()
  .opts<{ host: Host[]; row: string[]; contender: Contender[]; rounds: number; profile?: string; chart?: string }>();

const outcomes: { readonly label: string; readonly met: boolean }[] = [];
const charted = new Map<Host, Samples>();
print(describeMachine(flags.host));
for (const host of flags.host) {
  const plan = { host, contenders: flags.contender, rounds: flags.rounds, profileFolder: flags.profile };
  const results = await measureHost(plan, flags.row);
  printTables(host, results);
  outcomes.push(...outcomesOf(host, results));
  charted.set(host, results.samples);
}
const missed = outcomes.filter(({ met }) => !met);
if (outcomes.length > 0) print(`Targets met: ${outcomes.length - missed.length} of ${outcomes.length}.`);
print(missed.map(({ label }) => `- Missed for the ${label}`).join('\n'));
if (flags.chart !== undefined) writeFileSync(flags.chart, drawChart(charted));

function printTables(host: Host, { samples, contended, costs, growth }: Results): void {
  print(`### ${hosts[host]}`);
  print(targetsTable(judge(targetsOf(host), samples), samples));
  print(figuresTable(samples));
  print(costsTable(costs));
  print(contentionTable(contended));
  print(growthTable(growth));
}

function outcomesOf(host: Host, { samples, contended }: Results): typeof outcomes {
  const groups = [
    { title: hosts[host], verdicts: judge(targetsOf(host), samples) },
    ...Object.values(contentions).map((contention) => ({
      title: `${hosts[host]}, with ${contention.title.toLowerCase()}`,
      verdicts: judge(contentionTargets(contention), contended),
    })),
  ];
  return groups.flatMap(({ title, verdicts }) =>
    verdicts.map(({ target, met }) => ({ label: `${title}: ${entryLabel(target)}`, met })),
  );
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
