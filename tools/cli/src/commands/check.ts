import type { Command } from 'commander';

const examples = `
Examples:
  $ outrigger check -- node main.js
  $ outrigger check --json -- npm test`;

export function registerCheck(program: Command): void {
  program
    .command('check')
    .description('run a program or its tests, and report its mistakes with native memory (Linux)')
    .argument('<command...>', 'the program and its arguments, after --')
    .option('--json', "print { findings, checked, unchecked }, and send the program's output to standard error")
    .addHelpText('after', examples)
    .action(async (command: string[], options: { json?: boolean }) => {
      const { runCheck } = await import('../check/run-check.js');
      process.exitCode = await runCheck(command, options.json ?? false);
    });
}
