import { Argument, type Command } from 'commander';
import type { Language } from '../doctor/checks.js';

const examples = `
Examples:
  $ outrigger doctor        checks everything
  $ outrigger doctor c      checks only what C libraries need`;

export function registerDoctor(program: Command): void {
  program
    .command('doctor')
    .description('check libclang, the compilers, .NET and the hosts, and say how to get what is missing')
    .addArgument(new Argument('[languages...]', 'check only what these need').choices(['c', 'c++', 'dotnet']))
    .option('--json', 'print [{ name, ok, detail, remedy }]')
    .addHelpText('after', examples)
    .action(async (languages: Language[], options: { json?: boolean }) => {
      const { examine, formatFinding } = await import('../doctor/examine.js');
      const findings = await examine(languages);
      console.log(options.json ? JSON.stringify(findings) : findings.map(formatFinding).join('\n'));
      if (findings.some(({ ok }) => !ok)) process.exitCode = 1;
    });
}
