import { Argument, type Command } from 'commander';
import type { Language } from '../doctor/check.js';

const examples = `
Examples:
  $ outrigger doctor           checks what this system's own libraries need
  $ outrigger doctor c         checks only what C libraries need
  $ outrigger doctor windows   checks what Windows DLLs need, with Wine unless this is Windows`;

export function registerDoctor(program: Command): void {
  program
    .command('doctor')
    .description('check libclang, the compilers, .NET, Wine and the hosts, and say how to get what is missing')
    .addArgument(
      new Argument('[languages...]', 'check only what these need').choices(['c', 'c++', 'dotnet', 'windows']),
    )
    .option('--json', 'print [{ name, ok, detail, remedy, optional }]')
    .addHelpText('after', examples)
    .action(async (languages: Language[], options: { json?: boolean }) => {
      const { examine, formatFinding } = await import('../doctor/examine.js');
      const findings = await examine(languages);
      console.log(options.json ? JSON.stringify(findings) : findings.map(formatFinding).join('\n'));
      if (!options.json && languages.length === 0 && process.platform !== 'win32') {
        console.log('\nFor Windows DLLs, `outrigger doctor windows` checks Wine and the Windows hosts.');
      }
      if (findings.some(({ ok, optional }) => !ok && !optional)) process.exitCode = 1;
    });
}
